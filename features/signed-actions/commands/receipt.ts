import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { commandFeatures } from "@/features/commands";
import { checkReceipt } from "@/lib/keys/receipt";
import { phrase, translate } from "@/lib/protocol/phrase";
import type { Signed } from "@/scripts/commands/seams";
import { SetupError } from "@/scripts/launcher/project";

const USAGE = "Usage: receipt verify FILE [--trust CA [--identity FIELD]]";

export async function run(args: string[]): Promise<void> {
  const options = { trust: { type: "string" }, identity: { type: "string" } } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [verb, file, ...extra] = positionals;
  const { trust, identity } = values;
  if (verb !== "verify" || !file || extra.length > 0) throw new SetupError(USAGE);
  if (identity !== undefined && trust === undefined) throw new SetupError(USAGE);

  const { certificate, ...receipt } = await checkReceipt(await readFile(file));
  const signer =
    trust !== undefined &&
    (await nameSigner(certificate && { ...receipt, certificate }, trust, identity));
  console.log(`The receipt is valid. This text was signed:\n\n${receipt.text}`);
  console.log(`Key fingerprint: ${receipt.fingerprint}`);
  if (signer) return console.log(signer);
  const doubt = certificate ? "put any name in a certificate" : "make a passkey";
  console.log(`Anyone can ${doubt}: compare that with the user's own key.`);
  if (receipt.isIssuerMissing) console.log(translate(phrase("receipts.issuerMissing")));
  if (receipt.chain)
    console.log("Its issuer was not verified: give --trust CA to learn who signed.");
}

async function nameSigner(signed: Signed | undefined, ca: string, field?: string): Promise<string> {
  const { describeSigner } = commandFeatures.find((it) => it.describeSigner) ?? {};
  if (!signed) throw new SetupError("A passkey signed this, so no CA vouches for it.");
  if (!describeSigner) throw new SetupError("--trust needs the feature authorities.");
  return describeSigner(signed, await readFile(ca), field);
}
