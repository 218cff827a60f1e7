import { describe, expect, test } from "vitest";
import { inDays, makeAccount, makeKey, PASSPHRASE } from "../support/accounts";
import { Client, signUp } from "../support/client";
import { followRecipe, save } from "../support/recipes";
import { startSite, verdict } from "../support/site";

const site = await startSite();

async function registerWithServerKey() {
  const { username, password } = await makeAccount();
  const client = new Client(site.url);
  const form = { username, password, key_password: PASSPHRASE };
  expect(await verdict(client.postJson("/ecp/register/", form))).toBe("201");
  return { client, username, password };
}

describe("server-made files", () => {
  test.each([
    ["private_key", "certificate"],
    ["certificate", "private_key"],
  ])("%s and then %s are each served once", async (...names) => {
    const { client } = await registerWithServerKey();
    for (const name of names) {
      const response = await client.fetch(`/ecp/keys/?file=${name}`);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        "content-type": "application/x-pem-file",
        "content-disposition": `attachment; filename="${name}.pem"`,
        "cache-control": "no-store",
      });
      expect(await response.text()).toContain(name.replace("_", " ").toUpperCase());
      expect(await verdict(client.fetch(`/ecp/keys/?file=${name}`))).toBe("404 not_found");
    }
    expect(await verdict(client.fetch("/ecp/keys/"))).toBe("404 not_found");
  });

  test("are not used up by HEAD, a prefetch, another site or another user", async () => {
    const { client } = await registerWithServerKey();
    const ask = (init = {}, asker = client) => verdict(asker.fetch("/ecp/keys/", init));
    expect(await ask({ method: "HEAD" })).toBe("200");
    for (const headers of [
      { "sec-purpose": "prefetch" },
      { purpose: "prefetch" },
      { "next-router-prefetch": "1" },
    ]) {
      expect(await ask({ headers })).toBe("400 invalid_request");
    }
    expect(await ask({ headers: { "sec-fetch-site": "cross-site" } })).toBe("403 cross_origin");
    expect(await ask({}, new Client(site.url))).toBe("403 signed_out");
    expect(await ask({}, (await signUp(site.url)).client)).toBe("404 not_found");
    expect(await verdict(client.fetch("/ecp/keys/?file=other"))).toBe("400 invalid_request");

    expect(await (await client.fetch("/ecp/keys/")).json()).toEqual({
      private_key: expect.stringContaining("BEGIN ENCRYPTED PRIVATE KEY"),
      certificate: expect.stringContaining("BEGIN CERTIFICATE"),
    });
  });
});

describe("a certificate upload", () => {
  function upload(client: Client, content: string, fields = {}) {
    const body = new FormData();
    body.set("certificate", new Blob([content]), "certificate.pem");
    for (const [name, value] of Object.entries(fields)) body.set(name, String(value));
    return client.fetch("/ecp/certificate/", { method: "POST", body });
  }

  test.each([true, false])("replaces the key, with proof %s", async (isProved) => {
    const user = await signUp(site.url);
    const key = await makeKey(user.username);
    const response = await upload(
      user.client,
      key.certificate,
      isProved ? await user.client.prove(key) : {},
    );
    expect(await response.json()).toEqual({ status: "ok" });
    expect(await new Client(site.url).signIn(user)).toBe("invalid_signature");
    expect(await new Client(site.url).signIn({ ...user, key })).toBe("ok");
  });

  test("is refused with its cause, and a private key is neither stored nor logged", async () => {
    const user = await signUp(site.url);
    const { client } = user;
    const key = await makeKey(user.username);
    const send = (content: string, fields = {}) => verdict(upload(client, content, fields));

    expect(await verdict(upload(new Client(site.url), key.certificate))).toBe("403 signed_out");
    expect(await send(await key.certify({ username: "other" }))).toBe("400 invalid_certificate");
    expect(await send(await key.certify({ notAfter: inDays(-0.5) }))).toBe(
      "400 certificate_expired",
    );
    expect(await send(key.certificate, await client.prove(user.key))).toBe("400 invalid_signature");
    expect(await send(key.certificate, { nonce_id: 1 })).toBe("400 invalid_request");
    expect(await send(key.certificate + key.pem)).toBe("400 private_key_uploaded");
    await site.sql("UPDATE sessions SET proved_at = proved_at - interval '601 seconds'");
    expect(await send(key.certificate)).toBe("403 fresh_proof_required");

    const stored = await site.sql("SELECT certificate FROM keys WHERE user_id = $1", user.id);
    expect(stored).toEqual([{ certificate: user.key.certificate }]);
    expect(site.output()).not.toContain(key.pem.split("\n")[2]);
  });
});

describe("the recipes in the docs", () => {
  test("curl and OpenSSL sign in with a file of ours", async () => {
    const { client, username, password } = await registerWithServerKey();
    await save(client.fetch("/ecp/keys/?file=private_key"));
    const variables = { SITE: site.url, NAME: username, PASSWORD: password, PASSPHRASE };
    expect(JSON.parse(followRecipe("Sign in with curl and OpenSSL", variables))).toMatchObject({
      username,
    });
  });
});
