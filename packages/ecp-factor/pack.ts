// Writes ecp-factor-VERSION.tgz into the project's root.
import { execSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { PROJECT_ROOT, projectPath } from "@/scripts/launcher/project";
import { bundle } from "./bundle";
import { declare } from "./declare";
import { listLicences } from "./licences";
import manifest from "./package.json";

export async function run(): Promise<void> {
  const folder = fs.mkdtempSync(path.join(tmpdir(), "ecp-factor-"));
  try {
    const bundled = await bundle(path.join(folder, "dist"));
    declare(path.join(folder, "types"));
    for (const name of [
      "README.md",
      "models.prisma",
      "migration.sql",
      "close-tables.sql",
      "../../LICENSE",
    ]) {
      const source = projectPath("packages/ecp-factor", name);
      fs.copyFileSync(source, path.join(folder, path.basename(name)));
    }
    fs.writeFileSync(path.join(folder, "THIRD-PARTY-LICENSES"), listLicences(bundled));
    // Only the source is private, so that nobody publishes it unbuilt.
    const published = JSON.stringify({ ...manifest, private: undefined }, null, 2);
    fs.writeFileSync(path.join(folder, "package.json"), `${published}\n`);
    execSync(`npm pack --loglevel=warn "${folder}"`, { cwd: PROJECT_ROOT, stdio: "inherit" });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
