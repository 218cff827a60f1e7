import { expect, test } from "vitest";
import { verifyReceipt } from "@/lib/keys/receipt";
import { makeAccount, makeKey } from "@/test/support/accounts";
import { Client, signUp } from "@/test/support/client";
import { callAction } from "@/test/support/server-actions";
import { startSite } from "@/test/support/site";

const site = await startSite();

test("an RSA key signs an action, and its receipt verifies", async () => {
  const account = await makeAccount();
  const [client, key] = [new Client(site.url), await makeKey(account.username, { rsaBits: 2048 })];
  await client.register({ ...account, key });
  const input = { payee: "Zoë", amount: "25.50" };
  const { id, text } = (await callAction(client, "approvePaymentAction", { input })).value;
  const signed = await callAction(client, "approvePaymentAction", {
    id,
    signature: key.sign(text),
  });
  const receipt = await client.fetch(`/ecp/receipts/${signed.value.receiptId}/`);
  expect((await verifyReceipt(await receipt.text())).text).toBe(text);
});

test("an amount is above zero, with up to two decimals", async () => {
  const { client } = await signUp(site.url);
  const taken = [];
  for (const amount of ["0", "00.00", "0.01", "25.5", "25.", "25.505", "-1", "100"]) {
    const input = { payee: "Zoë", amount };
    if ((await callAction(client, "approvePaymentAction", { input })).ok) taken.push(amount);
  }
  expect(taken).toEqual(["0.01", "25.5", "100"]);
});
