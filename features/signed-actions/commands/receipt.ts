import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { commandFeatures } from "@/features/commands";
import { parseReceipt, verifyPasskeyReceipt, verifyReceipt } from "@/lib/keys/receipt";
import { SetupError } from "@/scripts/launcher/project";

const USAGE = "Usage: receipt verify FILE [--trust CA [--identity FIELD]]";

export async function run(args: string[]): Promise<void> {
  const options = { trust: { type: "string" }, identity: { type: "string" } } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [verb, file, ...extra] = positionals;
  const { trust, identity } = values;
  if (verb !== "verify" || !file || extra.length > 0) throw new SetupError(USAGE);
  if (identity !== undefined && trust === undefined) throw new SetupError(USAGE);

  const content = await readFile(file);
  const parsed = parseReceipt(content);
  if (parsed.version === 3) {
    if (trust !== undefined)
      throw new SetupError("A passkey signed this, so no CA vouches for it.");
    const { text, fingerprint } = await verifyPasskeyReceipt(parsed);
    console.log(`The receipt is valid. This text was signed:\n\n${text}`);
    console.log(`Key fingerprint: ${fingerprint}`);
    return console.log("Anyone can make a passkey: compare that with the user's own key.");
  }

  const receipt = await verifyReceipt(content);
  const { describeSigner } = commandFeatures.find((it) => it.describeSigner) ?? {};
  const signer =
    trust !== undefined && (await describeSigner?.(receipt, await readFile(trust), identity));
  if (signer === undefined) throw new SetupError("--trust needs the feature authorities.");
  console.log(`The receipt is valid. This text was signed:\n\n${receipt.text}`);
  console.log(`Key fingerprint: ${receipt.certificate.publicKey.fingerprint}`);
  if (signer) return console.log(signer);
  console.log("Anyone can put any name in a certificate: compare that with the user's own key.");
  if (receipt.chain)
    console.log("Its issuer was not verified: give --trust CA to learn who signed.");
}
