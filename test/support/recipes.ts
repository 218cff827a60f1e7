import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll } from "vitest";

export const folder = mkdtempSync(path.join(tmpdir(), "ecp-recipe-"));
afterAll(() => rmSync(folder, { recursive: true }));

export async function save(answer: Promise<Response>) {
  const response = await answer;
  const name = /filename="(.+)"/.exec(response.headers.get("content-disposition")!)![1]!;
  writeFileSync(path.join(folder, name), Buffer.from(await response.arrayBuffer()));
  return path.join(folder, name);
}

/** Runs the shell block under a heading of the docs, as it stands there. */
export function followRecipe(heading: string, variables = {}, page = "docs/http-api.md") {
  const section = readFileSync(page, "utf8").split(`## ${heading}\n`)[1]!;
  const script = /```sh\n(.+?)```/s.exec(section)![1]!;
  const env = { ...process.env, ...variables };
  return execFileSync("sh", ["-ec", script], { cwd: folder, env, encoding: "utf8" });
}
