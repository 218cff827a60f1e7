import { beforeAll, expect, inject, test, vi } from "vitest";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { verifyReceipt } from "@/lib/keys/receipt";
import { signChallenge } from "@/lib/keys/signature";
import { authenticate } from "@/lib/server/sign-in/authenticate";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import site from "@/scripts/database/fixtures/site.json";
import { migrate } from "@/scripts/database/migrations";
import { addDatabase } from "@/test/support/database";
import { at, sessionOf } from "@/test/support/in-process";
import { releasedFile, restoreReleasedSite } from "@/test/support/released-site";
import { findOwnReceipt } from "./receipts";

const { zoe } = site;

beforeAll(async () => {
  const url = await addDatabase(inject("templateUrl"));
  await restoreReleasedSite(url);
  await migrate(url);
  vi.stubEnv("DATABASE_URL", url).stubEnv("AUTH_SECRET", site.secret);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(site.time) + 60_000 });
  return () => void vi.useRealTimers();
});

async function prove({ file, passphrase }: { file: string; passphrase: string }) {
  const { privateKey } = await openKeyFile(releasedFile(file), passphrase);
  const { nonce, nonce_id } = await issueChallenge(at());
  return { nonce_id, signature: await signChallenge(privateKey, nonce) };
}

test("a user signs in with their key file, and finds their receipt, which verifies", async () => {
  const { token } = await authenticate({ ...zoe, ...(await prove(zoe)) }, at());
  const stored = await findOwnReceipt(await sessionOf(token), zoe.receiptId);

  for (const receipt of [JSON.stringify(stored), releasedFile("receipt.json")]) {
    expect((await verifyReceipt(receipt)).heading).toMatchObject({
      username: "Zoë",
      action: "Pay",
    });
  }
});
