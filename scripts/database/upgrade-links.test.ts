import { expect, inject, test } from "vitest";
import { addDatabase, rowsOf } from "@/test/support/database";
import { restoreReleasedSite } from "@/test/support/released-site";
import { migrate } from "./migrations";

test.each([
  ["lost the role", "DELETE FROM role_grants"],
  ["was disabled", "UPDATE users SET disabled_at = now() WHERE username = 'ada'"],
])("an upgrade ends the links of an administrator who %s before it", async (_what, change) => {
  const url = await addDatabase(inject("templateUrl"));
  await restoreReleasedSite(url, "version-2/site.sql");
  await rowsOf(url, change);
  await migrate(url);
  expect(await rowsOf(url, "SELECT FROM reset_links")).toEqual([]);
  expect(await rowsOf(url, "SELECT username FROM invite_links")).toEqual([{ username: "Guest" }]);
});
