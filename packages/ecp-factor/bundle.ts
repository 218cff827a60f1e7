import { readFileSync } from "node:fs";
import path from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import english from "@/lib/protocol/english";
import { PROJECT_ROOT, projectPath } from "@/scripts/launcher/project";

const own = (file: string): string => projectPath("packages/ecp-factor", file);

/** The parts of the catalogue that a refusal can name. */
const MESSAGES = [
  ...["certificates", "enrolment", "fields", "keyFiles", "reasons"],
  ...["refusals", "rules", "terms", "time"],
];

const withoutStarter: Plugin = {
  name: "without-starter",
  setup(build) {
    build.onResolve({ filter: /^(server-only|@\/features\/worker)$/ }, () => ({
      path: own("stand-ins/nothing.ts"),
    }));
    build.onResolve({ filter: /^(\.|@\/lib\/protocol)\/languages$/ }, () => ({
      path: own("stand-ins/languages.ts"),
    }));
    build.onResolve({ filter: /^react$/ }, ({ importer }) =>
      importer.includes("use-intl") ? { path: own("stand-ins/react.ts") } : undefined,
    );
    build.onLoad({ filter: /messages.en\.json$/ }, () => {
      const kept = Object.entries(english).filter(([name]) => MESSAGES.includes(name));
      return { contents: JSON.stringify(Object.fromEntries(kept)), loader: "json" };
    });
    build.onLoad({ filter: /in-worker\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace("./key-worker.ts", "./key-worker.js"),
      loader: "ts",
    }));
  },
};

// The libraries are bundled too. Two copies of @peculiar/x509 that share their helpers break each
// other, and an app with passkeys has one already.
const COMMON = {
  absWorkingDir: PROJECT_ROOT,
  bundle: true,
  metafile: true,
  target: "es2022",
  jsx: "automatic",
  external: ["react", "node:*"],
  define: { "process.env.NODE_ENV": '"production"' },
  legalComments: "none",
  plugins: [withoutStarter],
} satisfies BuildOptions;

/** Writes the modules, and gives the paths of the files that went into them. */
export async function bundle(outdir: string): Promise<string[]> {
  const entryPoints = ["server", "prisma", "react", "keys"].map((name) => own(`src/${name}.ts`));
  const results = await Promise.all([
    build({ ...COMMON, entryPoints, outdir, format: "esm", splitting: true }),
    // One file with no import, which any bundler can pass on as it is.
    build({
      ...COMMON,
      entryPoints: [projectPath("lib/browser/key-worker.ts")],
      outfile: path.join(outdir, "key-worker.js"),
      format: "iife",
    }),
  ]);
  return results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.keys(inputs));
}
