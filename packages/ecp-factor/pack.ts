// Writes ecp-factor-VERSION.tgz into the project's root.
import { execSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { build } from "tsup";
import starter from "@/package.json";
import { PROJECT_ROOT, projectPath } from "@/scripts/launcher/project";
import { listLicences } from "./licences";
import manifest from "./package.json";
import { BUILDS, DEPENDENCIES } from "./tsup.config";

const FILES = Object.values(manifest.exports).filter((it) => typeof it === "string");

export async function run(): Promise<void> {
  const folder = fs.mkdtempSync(path.join(tmpdir(), "ecp-factor-"));
  const outDir = path.join(folder, "dist");
  try {
    await Promise.all(BUILDS.map((options) => build({ ...options, outDir })));
    for (const name of [...FILES, "README.md", "REFERENCE.md", "../../LICENSE"]) {
      const source = projectPath("packages/ecp-factor", name);
      fs.copyFileSync(source, path.join(folder, path.basename(name)));
    }
    fs.writeFileSync(path.join(folder, "THIRD-PARTY-LICENSES"), listLicences(takeInputs(outDir)));

    // The versions are the starter's, against which the shared code is tested.
    const dependencies = Object.fromEntries(
      DEPENDENCIES.map((name) => [name, starter.dependencies[name]]),
    );
    // Only the source is private, so that nobody publishes it unbuilt.
    const published = JSON.stringify({ ...manifest, dependencies, private: undefined }, null, 2);
    fs.writeFileSync(path.join(folder, "package.json"), `${published}\n`);
    execSync(`npm pack --loglevel=warn "${folder}"`, { cwd: PROJECT_ROOT, stdio: "inherit" });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The files that went into the build. Their lists are left out of the package. */
function takeInputs(outDir: string): string[] {
  return ["esm", "iife"].flatMap((format) => {
    const file = path.join(outDir, `metafile-${format}.json`);
    const { inputs }: { inputs: object } = JSON.parse(fs.readFileSync(file, "utf8"));
    fs.rmSync(file);
    return Object.keys(inputs);
  });
}
