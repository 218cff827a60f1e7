import { createRequire } from "node:module";
import path from "node:path";
import type TypeScript from "typescript";

let loaded: typeof TypeScript | undefined;

/** Loads at its first use, since `next start` and `ecp` read next.config.ts too, and may lack it. */
export const ts = new Proxy({} as typeof TypeScript, {
  get(_target, name: keyof typeof TypeScript) {
    loaded ??= createRequire(path.resolve("package.json"))("typescript") as typeof TypeScript;
    return loaded[name];
  },
});
