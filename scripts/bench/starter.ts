import assert from "node:assert/strict";
import {
  createPrivateKey,
  generateKeyPairSync,
  randomUUID,
  sign,
  type KeyObject,
} from "node:crypto";
import { createCertificate } from "@/lib/keys/create-certificate";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import { hashPassword } from "@/lib/server/sign-in/passwords";
import { createToken } from "@/lib/server/sign-in/sessions";
import { withConnection } from "../database/connect";
import { cookiesOf, send, type Answer, type Work } from "./load";

export const PASSWORD = "plum orbit lantern 41";
export const PASSPHRASE = "quiet harbour violin 7";

/** The accounts that the load uses, spread evenly over those stored. */
const ACTIVE_USERS = 1_000;
const BATCH_USERS = 50_000;

export interface Population {
  keyPem: string;
  active: { username: string; token: string }[];
}

/** Stores users, each with a key, a sign-in and an activity entry. All share one key and hash. */
export async function populate(databaseUrl: string, count: number): Promise<Population> {
  const { keyPem, key } = await generateKeyFile(PASSPHRASE);
  const validity = { notBefore: new Date("2000-01-01"), notAfter: new Date("2100-01-01") };
  const certificate = await createCertificate(key, { username: "user", ...validity });
  const shared = [
    await hashPassword(PASSWORD),
    key.publicKey.fingerprint,
    key.publicKey.spki,
    certificate,
  ];
  const active: Population["active"] = [];

  await withConnection(databaseUrl, async (client) => {
    for (let first = 0; first < count; first += BATCH_USERS) {
      const users = Array.from({ length: Math.min(BATCH_USERS, count - first) }, () => ({
        username: randomUUID(),
        ...createToken(),
      }));
      active.push(...users.filter((_, index) => index % (count / ACTIVE_USERS) === 0));
      await client.query(
        `WITH seed AS MATERIALIZED (
           SELECT *, gen_random_uuid() AS id, gen_random_uuid() AS key_id, now() AT TIME ZONE 'UTC' AS at
           FROM unnest($1::text[], $2::text[]) AS given (name, token_hash)
         ), u AS (
           INSERT INTO users (id, username, folded_username, password_hash) SELECT id, name, name, $3 FROM seed
         ), k AS (
           INSERT INTO keys (id, user_id, name, fingerprint, spki, certificate, not_before, not_after)
           SELECT key_id, id, 'First key', $4, $5, $6, '2000-01-01', '2100-01-01' FROM seed
         ), a AS (
           INSERT INTO activity (user_id, type, detail, address, user_agent, created_at)
           SELECT id, 'signed_in', '', '', '', at FROM seed
         )
         INSERT INTO sessions (token_hash, user_id, key_id, address, user_agent, created_at, last_seen_at, proved_at)
         SELECT token_hash, id, key_id, '', '', at, at, at FROM seed`,
        [users.map((it) => it.username), users.map((it) => it.tokenHash), ...shared],
      );
    }
    await client.query("VACUUM ANALYZE");
    await client.query("CHECKPOINT");
  });
  return { keyPem, active };
}

/** Opening a key is the browser's work, and must not count towards a cold start. */
const opened: Record<string, KeyObject> = {};

export async function starterWorks(
  url: string,
  { keyPem, active }: Population,
): Promise<{ signIn(client: number): Promise<Answer>; refuse: Work; readSession: Work }> {
  const ownKey = (opened[keyPem] ??= createPrivateKey({ key: keyPem, passphrase: PASSPHRASE }));
  const forgedKey = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
  const csrf = await send(`${url}/api/auth/csrf`, 200);
  const { csrfToken } = JSON.parse(csrf.body) as { csrfToken: string };
  let turn = 0;
  const nextUser = (): Population["active"][number] =>
    active[turn++ % active.length] ?? assert.fail();

  async function attempt(client: number, key: KeyObject): Promise<Answer> {
    const from = { "x-forwarded-for": `203.0.113.${client}` };
    const challenge = await send(`${url}/ecp/challenge/`, 200, from);
    const { nonce, nonce_id } = JSON.parse(challenge.body) as { nonce: string; nonce_id: string };
    const signature = sign("sha256", Buffer.from(nonce), key).toString("hex");
    const form = {
      csrfToken,
      username: nextUser().username,
      password: PASSWORD,
      nonce_id,
      signature,
    };
    const headers = {
      ...from,
      cookie: cookiesOf(csrf),
      "content-type": "application/x-www-form-urlencoded",
    };
    return send(
      `${url}/api/auth/callback/credentials`,
      302,
      headers,
      `${new URLSearchParams(form)}`,
    );
  }

  return {
    async signIn(client) {
      const answer = await attempt(client, ownKey);
      assert.match(cookiesOf(answer), /session-token=[\w-]/);
      return answer;
    },
    async refuse(client) {
      assert.match(
        (await attempt(client, forgedKey)).headers.location ?? "",
        /code=invalid_signature/,
      );
    },
    async readSession() {
      const { username, token } = nextUser();
      const { body } = await send(`${url}/api/me`, 200, {
        cookie: `authjs.session-token=${token}`,
      });
      assert.ok(body.includes(username));
    },
  };
}
