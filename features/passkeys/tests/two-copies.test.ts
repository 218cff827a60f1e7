// SimpleWebAuthn brings its own copy of the X.509 library, which would break the project's.
import { expect, test } from "vitest";
import { makeAccount, PASSPHRASE } from "@/test/support/accounts";
import { Client } from "@/test/support/client";
import { startSite } from "@/test/support/site";

const site = await startSite();

test("the server makes a key both before and after it has checked a passkey", async () => {
  const client = new Client(site.url);
  async function register(key: object) {
    const { username, password } = await makeAccount();
    const answer = await client.postJson("/ecp/register/", { username, password, ...key });
    return (await answer.json()).code ?? answer.status;
  }
  expect(await register({ key_password: PASSPHRASE })).toBe(201);
  const { nonce_id } = await (await client.fetch("/ecp/challenge/")).json();
  expect(await register({ nonce_id, passkey: { client_data: "a", attestation: "a" } })).toBe(
    "invalid_passkey",
  );
  expect(await register({ key_password: PASSPHRASE })).toBe(201);
});
