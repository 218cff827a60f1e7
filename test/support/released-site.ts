import { readFileSync } from "node:fs";
import { projectPath } from "../../scripts/launcher/project";
import { rowsOf } from "./database";

export const releasedFile = (name: string) =>
  readFileSync(projectPath("scripts/database/fixtures", name));

/** Fills an empty database with the tables and rows of a site on version 1.0.0. */
export async function restoreReleasedSite(url: string) {
  await rowsOf(url, releasedFile("site.sql").toString());
}
