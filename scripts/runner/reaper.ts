// Removes a test database whose tests were interrupted. A test runner's workers die without running
// their exit hooks, and PostgreSQL is out of Ctrl-C's reach, but their end closes this pipe.
import { rmSync } from "node:fs";
import { text } from "node:stream/consumers";
import { stopCluster } from "../database/cluster";

const folder = process.argv[2]!;
await text(process.stdin);
stopCluster(folder);
rmSync(folder, { recursive: true, force: true });
