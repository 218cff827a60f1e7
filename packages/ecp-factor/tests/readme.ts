import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "@playwright/test";
import { INSTALLED_IN } from "./steps";

const readme = readFileSync(`${INSTALLED_IN}/node_modules/ecp-factor/README.md`, "utf8");

const side = (hunk: string, without: string) =>
  hunk.replace(new RegExp(`^[${without}].*\n`, "gm"), "").replace(/^[ +-]/gm, "");

/** Undoes a section of the README in a copy of the app, which must then compile. Gives its lines. */
export function undoSection(heading: string): number {
  const section = readme.split(/^## /m).find((it) => it.startsWith(heading))!;
  const blocks = [...section.matchAll(/^```(\w+)\n ?\/\/ (\S+)\n(.*?)^```/gms)];
  const before = mkdtempSync(path.join(tmpdir(), "ecp-before-"));
  try {
    const parts = /^(app|lib|scripts|auth\.ts|tsconfig\.json|package\.json)$/;
    for (const name of readdirSync(INSTALLED_IN).filter((it) => parts.test(it))) {
      cpSync(path.join(INSTALLED_IN, name), path.join(before, name), { recursive: true });
    }
    const read = (name: string) => readFileSync(path.join(before, name), "utf8");

    let lines = 0;
    for (const [, kind, name, code] of blocks.toReversed()) {
      if (kind !== "diff") {
        expect(read(name), name).toBe(code);
        rmSync(path.join(before, name));
        lines += code.split("\n").length - 1;
        continue;
      }
      for (const hunk of code.split(/^@@\n/m)) {
        expect(read(name), name).toContain(side(hunk, "-"));
        writeFileSync(
          path.join(before, name),
          read(name).replace(side(hunk, "-"), side(hunk, "+")),
        );
        lines += hunk.match(/^[+-]/gm)!.length;
      }
    }

    const left = readdirSync(before, { recursive: true, encoding: "utf8" }).filter(
      (name) => /\.tsx?$/.test(name) && !name.includes("generated"),
    );
    expect(left.filter((name) => /ecp|\/key/i.test(read(name)))).toEqual([]);
    symlinkSync(path.join(INSTALLED_IN, "node_modules"), path.join(before, "node_modules"));
    writeFileSync(path.join(before, "next-env.d.ts"), '/// <reference types="next" />');
    const tsc = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], {
      cwd: before,
      encoding: "utf8",
    });
    expect([tsc.stdout, tsc.status]).toEqual(["", 0]);
    console.log(`The change has ${lines} lines.`);
    return lines;
  } finally {
    rmSync(before, { recursive: true });
  }
}
