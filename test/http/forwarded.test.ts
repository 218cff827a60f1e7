import { expect, onTestFinished, test } from "vitest";
import { Client, signUp } from "../support/client";
import { startServer } from "../support/server";
import { callAction } from "../support/server-actions";
import { startSite } from "../support/site";

const site = await startSite({ ECP_CHALLENGES_PER_MINUTE: "1000" });
const user = await signUp(site.url);

/** A browser at `origin`, behind a proxy that sends these X-Forwarded headers. */
const behind = (origin: string, forwarded: Record<string, string>, url = site.url) =>
  new Client(url, {
    ...(origin && { origin }),
    ...Object.fromEntries(
      Object.entries(forwarded).map(([name, it]) => [`x-forwarded-${name}`, it]),
    ),
  });

const HTTPS = { proto: "https", host: "example.com" };

test.each([
  ["https://example.com:8443", { ...HTTPS, port: "8443" }],
  ["https://example.com:8443", { ...HTTPS, port: "8443, 80" }],
  ["https://example.com:8443", { proto: "HTTPS", host: "example.com:8443", port: "3000" }],
  ["https://[2001:db8::1]:8443", { proto: "https", host: "[2001:db8::1]", port: "8443" }],
  ["https://example.com", { ...HTTPS, port: "80" }],
  ["https://example.com", { ...HTTPS, port: "8080" }],
  ["https://example.com", { ...HTTPS, port: "none" }],
])("a browser at %s signs in and acts behind %j", async (origin, forwarded) => {
  const client = behind(origin, forwarded);
  expect(await client.signIn(user)).toBe("ok");
  expect((await callAction(client, "endOtherSessionsAction")).ok).toBe(true);
});

test.each([
  [HTTPS, "https://example.com/login"],
  [{ ...HTTPS, port: "80" }, "https://example.com/login"],
  [{ ...HTTPS, port: "8443" }, "https://example.com:8443/login"],
])("with no Origin, %j leads to %s", async (forwarded, login) => {
  const { headers } = await behind("", forwarded).fetch("/api/auth/signin");
  expect(headers.get("location")).toBe(`${login}?next=%2Fdashboard`);
});

async function refusalOf(client: Client, server: { output(): string } = site) {
  const start = server.output().length;
  const answer = await (await client.postJson("/ecp/register/check/", {})).json();
  await expect.poll(() => server.output().slice(start)).toContain("cross_origin");
  return {
    answer,
    line: JSON.parse(
      server
        .output()
        .slice(start)
        .match(/.*cross_origin.*/)![0],
    ),
  };
}

test.each([
  ["https://example.com", { host: "example.com" }, "http://example.com", "Proto"],
  ["https://example.com", { ...HTTPS, host: "app" }, "https://app", "Host"],
  ["https://example.com:8443", HTTPS, "https://example.com", "Port"],
])(
  "%s behind %j is told of %s, and the log names X-Forwarded-%s",
  async (received, forwarded, expected, header) => {
    const { answer, line } = await refusalOf(behind(received, forwarded));
    expect(answer.error).toContain(`Its origin is ${received}, and this site is ${expected}.`);
    expect(line).toMatchObject({ expected, received });
    expect(line.remedy.match(/X-Forwarded-\w+/g)).toEqual([`X-Forwarded-${header}`]);
  },
);

test("with AUTH_URL set, the log names that setting", async () => {
  const env = { AUTH_URL: "https://example.com" };
  const server = await startServer({ databaseUrl: site.databaseUrl, env });
  onTestFinished(() => server.stop());
  const { line } = await refusalOf(behind("https://www.example.com", HTTPS, server.url), server);
  expect(line.remedy).toMatch(/^[^-]*AUTH_URL/);
});
