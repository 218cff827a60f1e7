import { expect, test } from "./fixtures";
import { recordRequests } from "./steps";

test("a key that a page did send would be seen, in any kind of body", async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 405/);
  await page.goto("/login");
  const requests = recordRequests(page);

  await page.evaluate(async () => {
    const form = new FormData();
    form.set("file", new File(["as a file"], "key.pem"));
    for (const body of [form, new Blob(["as a blob"]), Uint8Array.of(0xde, 0xad, 0xbe, 0xef)]) {
      await fetch("/api/health", { method: "POST", body });
    }
    navigator.sendBeacon("/api/health", new Blob(["as a beacon"]));
  });

  for (const trace of ["as a file", "as a blob", "deadbeef", "as a beacon"]) {
    await expect.poll(() => requests.join()).toContain(trace);
  }
});
