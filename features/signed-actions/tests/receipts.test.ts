import path from "node:path";
import { expect, test } from "vitest";
import { Client, signUp } from "@/test/support/client";
import { addReceipt } from "@/test/support/receipts";
import { folder, followRecipe, save } from "@/test/support/recipes";
import { runEcp } from "@/test/support/run-ecp";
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
  expect(followRecipe("Receipts", {}, "features/signed-actions/README.md")).toBe("Verified OK\n");

  expect(await runEcp(site.databaseUrl, "receipt", "verify", await download())).toContain(text);

  await runEcp(site.databaseUrl, "export-receipts", path.join(folder, "all"));
  const exported = path.join(folder, "all", `receipt-${receiptId}.json`);
  expect(await runEcp(site.databaseUrl, "receipt", "verify", exported)).toContain(text);
});

test("the command line names a receipt's file that is missing", async () => {
  await expect(runEcp(site.databaseUrl, "receipt", "verify", "absent.json")).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^ENOENT.*absent\.json'\n$/),
  });
});
