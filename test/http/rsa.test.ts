import { expect, test } from "vitest";
import { makeAccount, makeKey } from "../support/accounts";
import { Client } from "../support/client";
import { startSite, verdict } from "../support/site";

const site = await startSite();

async function signUpWithRsa() {
  const { username, password } = await makeAccount();
  const account = { username, password, key: await makeKey(username, { rsaBits: 2048 }) };
  const client = new Client(site.url);
  const response = await client.register(account);
  expect(response.status).toBe(201);
  return { ...account, client, codes: (await response.json()).recovery_codes as string[] };
}

test("an RSA key registers, signs in, and recovers an account", async () => {
  const user = await signUpWithRsa();
  const { username, password, codes } = user;
  const client = new Client(site.url);
  const key = await makeKey(username, { rsaBits: 3072 });
  expect(await client.signIn(user)).toBe("ok");
  expect(await client.signIn({ ...user, key })).toBe("invalid_signature");

  const lostKey = { username, password, code: codes[0], ...(await client.enrolment(key)) };
  expect(await verdict(client.postJson("/ecp/recover/key/", lostKey))).toBe("200");
  const lostPassword = {
    username,
    code: codes[1],
    new_password: `${password}!`,
    ...(await client.prove(key)),
  };
  expect(await verdict(client.postJson("/ecp/recover/password/", lostPassword))).toBe("200");
  expect(await client.signIn({ username, password: `${password}!`, key })).toBe("ok");
});

test.each([
  [1024, "invalid_signature"],
  [1025, "invalid_request"],
])("a signature of %i bytes is refused as %s", async (bytes, code) => {
  const user = await signUpWithRsa();
  const proof = { ...(await user.client.prove(user.key)), signature: "01".repeat(bytes) };
  expect(await user.client.signIn(user, proof)).toBe(code);
});
