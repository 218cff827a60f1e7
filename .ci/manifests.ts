import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";

export interface Entry {
  file: string;
  passphrase: string;
  /** A second password, on the key inside. */
  key_passphrase?: string;
  curve?: string;
  spki_sha256?: string;
  holds_certificate?: boolean;
  /** An account that the file's certificate suits. */
  username?: string;
  refuse?: string;
}

/** The entries of FOLDER/manifest.json and of each manifest.json one level down. */
export function readManifests(folder: string): Entry[] {
  const entries = [".", ...readdirSync(folder)].flatMap((set) => {
    const manifest = path.join(folder, set, "manifest.json");
    const listed: Entry[] = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : [];
    return listed.map((entry) => ({ ...entry, file: path.join(folder, set, entry.file) }));
  });
  assert.ok(entries.length > 0, `No manifest under ${folder} lists a file.`);
  return entries;
}
