// `node ecp.mjs`, in the folder that `pack:server` writes.
import { run } from "../ecp";
import { reportFailure } from "../launcher/report-failure";

await run(process.argv.slice(2)).catch(reportFailure);
