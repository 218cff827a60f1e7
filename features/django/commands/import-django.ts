import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { ECPAuthError } from "@/lib/protocol/errors";
import { importUsers } from "../server/import-users";
import { readExport } from "../server/read-export";

export async function run(args: string[]): Promise<void> {
  const options = { "dry-run": { type: "boolean", default: false } } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [name, ...extra] = positionals;
  if (!name || extra.length > 0) {
    throw new ECPAuthError("invalid_request", "Usage: import-django FILE [--dry-run]");
  }
  const dryRun = values["dry-run"];
  const { users, strayCertificates } = readExport(await readFile(name));

  const counts = { imported: 0, present: 0, skipped: 0 };
  const labels = {
    imported: dryRun ? "to import" : "imported",
    present: "already here",
    skipped: "skipped",
  };
  let done = 0;
  for await (const outcomes of importUsers(users, { now: new Date(), dryRun })) {
    for (const { username, status, problems } of outcomes) {
      counts[status]++;
      for (const problem of problems) print(`${username} (${labels[status]}): ${problem}`);
    }
    done += outcomes.length;
    console.error(`${done} of ${users.length} users`);
  }
  for (const owner of strayCertificates) {
    print(`A certificate of user ${owner} was left out: that user is not in the file, or has one.`);
  }

  const totals = (["imported", "present", "skipped"] as const).map(
    (status) => `${counts[status]} ${labels[status]}`,
  );
  print(`${totals.join(", ")}.${dryRun ? " This was a dry run: nothing was written." : ""}`);
}

/** Names come from the file, and a terminal would obey control characters in them. */
function print(line: string): void {
  console.log(line.replace(/\p{Cc}/gu, "\ufffd"));
}
