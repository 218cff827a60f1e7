import { SIGNED_IN } from "@/features/folder-guards/config/find-checks";
import { findUnguarded, readFile, type ReadFile } from "@/features/folder-guards/config/read-file";
import { Source } from "@/features/folder-guards/config/source";

export { SIGNED_IN };

function read(kind: ReadFile["kind"], code: string): [Source, ReadFile] {
  const file = { name: `${kind}.tsx`, kind, segments: [], isInProtected: false };
  const source = new Source(process.cwd(), [file.name], () => code);
  return [source, readFile(source, { ...file, name: `./${file.name}` }, [])];
}

/** @deprecated The others here skip comments and inline server actions themselves. */
export const renderedCode = (source: string): string => source;

/** @deprecated Each guard that a file's default export calls. */
export const readGuards = (code: string): string[] =>
  read("layout", code)[1]
    .guards.filter(({ isSuspected }) => !isSuspected)
    .map(({ name }) => name);

/** @deprecated How many of a file's functions could read data. */
export const countReaders = (kind: string, code: string): number =>
  Number(kind !== "layout" || code.includes("await")) + Number(code.includes("generateMetadata"));

/** @deprecated Whether each method of a route handler refuses a stranger. */
export const guardsEachMethod = (code: string): boolean =>
  !findUnguarded(...read("route", code), SIGNED_IN);
