import path from "node:path";

/** The file that tsconfig.json extends, if it maps the old paths of moved modules. */
export interface MovedModules {
  file: string;
  /** For each old import, such as `@/lib/old`, its present file. */
  targets: Map<string, string>;
}

/** `read` gives a file of the project, or nothing if it has none of that name. */
export function readMovedModules(
  read: (file: string) => string | undefined,
): MovedModules | undefined {
  const file = /"extends": "\.\/(.+paths\.json)"/.exec(read("tsconfig.json") ?? "")?.[1];
  const json = file && read(file);
  if (!file || !json) return undefined;
  const paths: Record<string, [string]> = JSON.parse(json).compilerOptions.paths;
  const exact = Object.entries(paths).filter(([old]) => !old.endsWith("*"));
  return {
    file,
    targets: new Map(exact.map(([old, [now]]) => [old, path.posix.join(file, "..", now)])),
  };
}
