// Next.js's command line, made to stop when the process that started it dies. Otherwise a
// `kill -9` of the launcher would leave a server that holds the port and the lock on .next.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

process.once("disconnect", () => process.kill(process.pid, "SIGTERM"));
process.channel?.unref();

const require = createRequire(import.meta.url);
const { bin } = require("next/package.json");
await import(new URL(bin.next, pathToFileURL(require.resolve("next/package.json"))).href);
