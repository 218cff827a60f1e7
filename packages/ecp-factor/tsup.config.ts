import type { Options } from "tsup";
import { projectPath } from "@/scripts/launcher/project";
import manifest from "./package.json";

const source = (name: string): string => projectPath(`packages/ecp-factor/src/${name}.ts`);

/** The libraries that an app installs with the package, and that `npm audit` sees. */
export const DEPENDENCIES = [
  ...["@noble/ciphers", "@noble/curves", "@noble/hashes", "@zxcvbn-ts/language-common"],
  ...["asn1js", "ipaddr.js", "node-forge", "reflect-metadata", "zod"],
] as const;

const entries = Object.values(manifest.exports).flatMap((it) =>
  typeof it === "string" ? [] : it.default.replace(/^\.\/dist\/|\.js$/g, ""),
);

const common: Options = {
  config: false,
  silent: true,
  metafile: true,
  target: "es2022",
  platform: "browser",
  removeNodeProtocol: false,
  outExtension: () => ({ js: ".js" }),
  esbuildOptions: (options) =>
    void Object.assign(options, { jsx: "automatic", legalComments: "none" }),
};

export const BUILDS: Options[] = [
  {
    ...common,
    entry: Object.fromEntries(entries.map((name) => [name, source(name)])),
    format: "esm",
    dts: {
      compilerOptions: {
        incremental: false,
        ignoreDeprecations: "6.0",
        paths: { "@/*": [projectPath("*")] },
      },
    },
    external: [/^node:/, ...DEPENDENCIES, ...Object.keys(manifest.peerDependencies)],
    // Two copies of @peculiar/x509 that share their helpers break each other, and an app with
    // passkeys has one already.
    noExternal: [/^@peculiar\//],
  },
  // One file with no import, which any bundler can pass on as it is.
  { ...common, entry: { "key-worker": source("key-worker") }, format: "iife", noExternal: [/./] },
];
