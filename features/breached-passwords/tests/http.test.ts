import { expect, test } from "vitest";
import { Client } from "@/test/support/client";
import { startSite, verdict } from "@/test/support/site";

const site = await startSite();

test("the build holds the breach list", async () => {
  const form = { username: "a", password: "princess12" };
  const answer = new Client(site.url).postJson("/ecp/register/check/", form);
  expect(await verdict(answer)).toBe("400 weak_password");
});
