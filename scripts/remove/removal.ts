import path from "node:path";
import { importsOf, onlyReExports } from "./edits";
import { readMovedModules, type MovedModules } from "./moved-modules";
import { PARTS_FILE, type Parts } from "./parts";

export const isScript = (file: string): boolean => /\.([jt]sx?|mjs)$/.test(file);

/** Which of a project's files go with some of its parts. */
export class Removal {
  readonly parts: Parts;
  readonly moved?: MovedModules;
  readonly gone: Set<string>;

  constructor(
    private readonly files: string[],
    readonly names: string[],
    read: (file: string) => string,
  ) {
    this.parts = JSON.parse(read(PARTS_FILE));
    this.moved = readMovedModules((file) => (files.includes(file) ? read(file) : undefined));
    // A test that is named `with-passkeys` needs that feature beside its own.
    const own = names.flatMap((name) => [`features/${name}/`, `features/.*/with-${name}[./]`]);
    const pattern = new RegExp(`^(${[...own, ...this.listed("paths")].join("|")})`);
    this.gone = new Set(files.filter((file) => pattern.test(file)));

    // A route that only re-exports a feature goes with it, and so does a wrapper for its old names.
    const wrappers = this.moved && `${path.posix.dirname(this.moved.file)}/`;
    for (const file of files.filter((it) => isScript(it) && this.isNeededBy(it, read(it)))) {
      const isRoute = file.startsWith("app/") && onlyReExports(read(file));
      if (isRoute || (wrappers && file.startsWith(wrappers))) this.gone.add(file);
    }
  }

  listed(kind: "paths" | "packages" | "scripts" | "messages"): string[] {
    return this.names.flatMap((name) => this.parts[name]?.[kind] ?? []);
  }

  /** Whether an import or a link in that file leads only to what goes. */
  isGone(given: string, file: string): boolean {
    if (this.listed("packages").some((name) => `${given}/`.startsWith(`${name}/`))) return true;
    const mapped = this.moved?.targets.get(given);
    const target = given.startsWith("@/") ? given.slice(2) : path.posix.join(file, "..", given);
    if (!mapped) return this.areGone(this.filesAt(target));
    // Without the map, an old path leads only to a file that still has it.
    const losesMap = this.gone.has(this.moved?.file ?? "");
    if (!losesMap) return this.gone.has(mapped);
    return ![`${target}.ts`, `${target}.tsx`].some(
      (it) => this.files.includes(it) && !this.gone.has(it),
    );
  }

  isNeededBy(file: string, code: string): boolean {
    return isScript(file) && importsOf(code).some((given) => this.isGone(given, file));
  }

  private filesAt(target: string): string[] {
    return this.files.filter(
      (it) => it.startsWith(target) && /^(\.tsx?$|\/|$)/.test(it.slice(target.length)),
    );
  }

  private areGone(files: string[]): boolean {
    return files.length > 0 && files.every((it) => this.gone.has(it));
  }
}
