import { createHash } from "node:crypto";
import { afterAll, expect, test } from "vitest";
import { Client } from "@/test/support/client";
import { startPublisher } from "@/test/support/publisher";
import { startSite, verdict } from "@/test/support/site";

const proxy = await startPublisher();
afterAll(proxy.stop);
// Only the proxy knows this name.
const RANGES = "http://ranges.invalid/";
const site = await startSite({ ECP_PWNED_PASSWORDS_URL: RANGES, http_proxy: proxy.url });

const check = (password: string) =>
  verdict(new Client(site.url).postJson("/ecp/register/check/", { username: "a", password }));

test("the build holds the breach list", async () => {
  expect(await check("princess12")).toBe("400 weak_password");
});

test("the build asks for a range through the proxy", async () => {
  const password = "four rare plain words";
  const hash = createHash("sha1").update(password).digest("hex").toUpperCase();
  proxy.publish(RANGES + hash.slice(0, 5), `${hash.slice(5)}:12\r\n`);
  expect(await check(password)).toBe("400 weak_password");
  expect(proxy.requests).toEqual([RANGES + hash.slice(0, 5)]);
});
