import assert from "node:assert/strict";
import { startChild, type Child } from "@/test/support/child";
import { testEnvironment } from "@/test/support/environment";
import { freePort, isListening } from "../launcher/ports";
import { CLIENTS, cookiesOf, send, type Answer, type Work } from "./load";
import { PASSWORD } from "./starter";

/** `script` serves better-auth, with e-mail and password, on `PORT` and an empty `DATABASE_URL`. */
export async function startPeer(
  script: string,
  databaseUrl: string,
): Promise<Child & { url: string }> {
  const port = await freePort();
  const peer = startChild(script, [], {
    env: testEnvironment({ DATABASE_URL: databaseUrl, PORT: `${port}` }),
  });
  await peer.until(() => isListening(port));
  return { ...peer, url: `http://127.0.0.1:${port}` };
}

export async function peerWorks(
  url: string,
): Promise<Record<"signIn" | "refuse" | "readSession" | "privatePage" | "strictPage", Work>> {
  const emailOf = (client: number): string => `user${client}@example.com`;
  function post(path: string, status: number, client: number, password: string): Promise<Answer> {
    const body = JSON.stringify({ name: "user", email: emailOf(client), password });
    return send(
      `${url}/api/auth/${path}`,
      status,
      { origin: url, "content-type": "application/json" },
      body,
    );
  }

  const cookies: string[] = [];
  for (let client = 0; client < CLIENTS; client++) {
    cookies.push(cookiesOf(await post("sign-up/email", 200, client, PASSWORD)));
  }

  async function visit(path: string, client: number): Promise<void> {
    const { body } = await send(url + path, 200, { cookie: cookies[client] });
    assert.ok(body.includes("Welcome"));
  }

  return {
    async signIn(client) {
      assert.match(
        cookiesOf(await post("sign-in/email", 200, client, PASSWORD)),
        /session_token=\w/,
      );
    },
    refuse: (client) => post("sign-in/email", 401, client, "a wrong guess"),
    async readSession(client) {
      const { body } = await send(`${url}/api/auth/get-session`, 200, { cookie: cookies[client] });
      assert.ok(body.includes(emailOf(client)));
    },
    privatePage: (client) => visit("/private", client),
    strictPage: (client) => visit("/strict", client),
  };
}
