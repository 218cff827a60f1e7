import path from "node:path";
import { expect, test } from "vitest";
import { verifyReceipt } from "@/lib/keys/receipt";
import { makeAccount, makeKey } from "@/test/support/accounts";
import { Client, signUp } from "@/test/support/client";
import { addReceipt } from "@/test/support/receipts";
import { folder, followRecipe, save } from "@/test/support/recipes";
import { runEcp } from "@/test/support/run-ecp";
import { actionsIn, callAction } from "@/test/support/server-actions";
import { startSite, verdict } from "@/test/support/site";

const site = await startSite();

test("a receipt is shown to its signer alone", async () => {
  const [signer, { client }] = [await signUp(site.url), await signUp(site.url)];
  const { receiptId } = await addReceipt(site.databaseUrl, signer);
  const listOf = async (reader: Client) => (await reader.fetch("/account/receipts")).text();
  expect(await listOf(signer.client)).toContain(receiptId);
  expect(await listOf(client)).not.toContain(receiptId);

  for (const path of [`/ecp/receipts/${receiptId}`, `/ecp/receipts/${receiptId}?file=text`]) {
    expect(await verdict(signer.client.fetch(path))).toBe("200");
    expect(await verdict(client.fetch(path))).toBe("404 not_found");
    expect(await verdict(new Client(site.url).fetch(path))).toBe("403 signed_out");
  }
});

test("OpenSSL alone, and the command line, verify a receipt", async () => {
  const user = await signUp(site.url);
  const { client } = user;
  const { receiptId, text } = await addReceipt(site.databaseUrl, user);
  const download = (query = "") => save(client.fetch(`/ecp/receipts/${receiptId}${query}`));
  for (const part of ["text", "signature", "certificate"]) await download(`?file=${part}`);
  expect(followRecipe("Receipts")).toBe("Verified OK\n");

  expect(await runEcp(site.databaseUrl, "receipt", "verify", await download())).toContain(text);

  await runEcp(site.databaseUrl, "export-receipts", path.join(folder, "all"));
  const exported = path.join(folder, "all", `receipt-${receiptId}.json`);
  expect(await runEcp(site.databaseUrl, "receipt", "verify", exported)).toContain(text);
});

test("an RSA key signs an action, and its receipt verifies", async ({ skip }) => {
  const { approvePaymentAction } = actionsIn(/example-payment/);
  if (!approvePaymentAction) return skip("The example payment is gone, so this test can go too.");
  const account = await makeAccount();
  const [client, key] = [new Client(site.url), await makeKey(account.username, { rsaBits: 2048 })];
  await client.register({ ...account, key });
  const input = { payee: "Zoë", amount: "25.50" };
  const { id, text } = (await callAction(client, approvePaymentAction, { input })).value;
  const signed = await callAction(client, approvePaymentAction, { id, signature: key.sign(text) });
  const receipt = await client.fetch(`/ecp/receipts/${signed.value.receiptId}/`);
  expect((await verifyReceipt(await receipt.text())).text).toBe(text);
});
