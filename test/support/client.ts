import { randomBytes } from "node:crypto";
import { makeAccount, newProfile, type TestAccount, type TestKey } from "./accounts";

/** From the range for documentation. It only ever stands in a header. */
export const anyAddress = () =>
  `2001:db8:${randomBytes(4).toString("hex").replace(/.{4}/, "$&:")}::1`;

/**
 * A client of the HTTP contract, with its own cookies. It plays a proxy on loopback that names an
 * address of its own, so that each client has its own rate limit.
 */
export class Client {
  readonly cookies = new Map<string, string>();

  constructor(
    public url: string,
    public headers: Record<string, string> = { "x-forwarded-for": anyAddress() },
  ) {}

  get cookie() {
    return Array.from(this.cookies, ([name, value]) => `${name}=${value}`).join("; ");
  }

  /** Another client with a copy of the cookies, on this server or another. */
  copy(url = this.url) {
    const other = new Client(url, this.headers);
    for (const [name, value] of this.cookies) other.cookies.set(name, value);
    return other;
  }

  async fetch(path: string, init: RequestInit & { headers?: Record<string, string> } = {}) {
    const headers = { cookie: this.cookie, ...this.headers, ...init.headers };
    const response = await fetch(this.url + path, { redirect: "manual", ...init, headers });
    for (const line of response.headers.getSetCookie()) {
      const [, name = "", value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return response;
  }

  /** A registration that lacks the app's own fields gets the samples. */
  postJson(path: string, body: unknown, headers = {}) {
    const isForm = body?.constructor === Object && /^\/ecp\/(register|invite\/?$)/.test(path);
    return this.fetch(path, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(isForm ? { ...newProfile(), ...body } : body),
    });
  }

  async prove(key: TestKey) {
    const response = await this.fetch("/ecp/challenge/");
    if (!response.ok) throw new Error(`The challenge was answered with ${response.status}.`);
    const { nonce, nonce_id } = await response.json();
    return { nonce_id: nonce_id as number, signature: key.sign(nonce) };
  }

  async enrolment(key: TestKey) {
    return { certificate: key.certificate, ...(await this.prove(key)) };
  }

  async register({ username, password, key }: TestAccount) {
    return this.postJson("/ecp/register/", { username, password, ...(await this.enrolment(key)) });
  }

  async postToAuth(endpoint: string, fields: object = {}) {
    const { csrfToken } = await (await this.fetch("/api/auth/csrf")).json();
    const body = new URLSearchParams({ csrfToken, ...fields });
    return this.fetch(`/api/auth/${endpoint}`, { method: "POST", body });
  }

  /** Gives "ok" or the refusal's code. Without `proof` it signs a new challenge. */
  async signIn({ username, password, key }: TestAccount, proof?: object) {
    const fields = { username, password, ...(proof ?? (await this.prove(key))) };
    const response = await this.postToAuth("callback/credentials", fields);
    if (response.status !== 302) return (await response.json()).code as string;
    const query = new URL(response.headers.get("location")!).searchParams;
    return query.get("code") ?? query.get("error") ?? "ok";
  }

  async meStatus() {
    return (await this.fetch("/api/me")).status;
  }
}

/** A new account, and the client that registering it has signed in. */
export async function signUp(url: string, username?: string) {
  const account = await makeAccount(username);
  const client = new Client(url);
  const response = await client.register(account);
  const body = await response.json();
  if (response.status !== 201) throw new Error(`Registration failed: ${body.error}`);
  return { ...account, client, id: body.id as string, codes: body.recovery_codes as string[] };
}

export type TestUser = Awaited<ReturnType<typeof signUp>>;
