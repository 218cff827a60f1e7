import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseArgs } from "node:util";
import { SetupError } from "@/scripts/launcher/project";
import { allReceipts } from "../server/receipts";

export async function run(args: string[]): Promise<void> {
  const options = { action: { type: "string" } } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [folder, ...extra] = positionals;
  if (!folder || extra.length > 0) {
    throw new SetupError("Usage: export-receipts FOLDER [--action NAME]");
  }

  await mkdir(folder, { recursive: true, mode: 0o700 });
  let count = 0;
  for await (const receipt of allReceipts(values.action)) {
    const file = path.join(folder, `receipt-${receipt.id}.json`);
    await writeFile(file, JSON.stringify(receipt, null, 2));
    count++;
  }
  console.log(`Receipts written to ${folder}: ${count}.`);
}
