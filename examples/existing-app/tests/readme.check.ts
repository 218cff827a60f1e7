// The package's README must be the whole change to this app. Undoing it leaves a working app.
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
import { expect, test } from "@playwright/test";
import { INSTALLED_IN } from "@/packages/ecp-factor/tests/steps";

const readme = readFileSync(`${INSTALLED_IN}/node_modules/ecp-factor/README.md`, "utf8");
const blocks = [...readme.matchAll(/^```(\w+)\n ?\/\/ (\S+)\n(.*?)^```/gms)];

const side = (hunk: string, without: string) =>
  hunk.replace(new RegExp(`^[${without}].*\n`, "gm"), "").replace(/^[ +-]/gm, "");

test("the README is the whole change, of under 150 lines", () => {
  const before = mkdtempSync(path.join(tmpdir(), "ecp-before-"));
  try {
    for (const name of ["app", "lib", "scripts", "auth.ts", "tsconfig.json", "package.json"]) {
      cpSync(path.join(INSTALLED_IN, name), path.join(before, name), { recursive: true });
    }
    symlinkSync(path.join(INSTALLED_IN, "node_modules"), path.join(before, "node_modules"));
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
    console.log(`The change has ${lines} lines.`);
    expect(lines).toBeLessThan(150);

    const left = ["app", "lib", "scripts"]
      .flatMap((folder) =>
        readdirSync(`${before}/${folder}`, { recursive: true }).map((it) => `${folder}/${it}`),
      )
      .filter((name) => /\.tsx?$/.test(name) && !name.includes("generated"));
    expect(
      [...left, "auth.ts"].filter((name) => /factor|ticket|\/key|keyF/i.test(read(name))),
    ).toEqual([]);
    const tsc = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], {
      cwd: before,
      encoding: "utf8",
    });
    expect([tsc.stdout, tsc.status]).toEqual(["", 0]);
  } finally {
    rmSync(before, { recursive: true });
  }
});
