import { readFileSync } from "node:fs";
import { projectPath } from "../../scripts/launcher/project";
import { rowsOf } from "./database";

export const releasedFile = (name: string) =>
  readFileSync(projectPath("scripts/database/fixtures", name));

/** Fills an empty database with the tables and rows of a released site, by default the first. */
export async function restoreReleasedSite(url: string, dump = "site.sql") {
  await rowsOf(url, releasedFile(dump).toString());
}
