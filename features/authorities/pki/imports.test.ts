import { expect, test, vi } from "vitest";

vi.mock("@peculiar/x509", () => {
  throw new Error("It takes a third of a second to load.");
});

test("what a sign-in runs does not load @peculiar/x509", async () => {
  await Promise.all([import("./ocsp"), import("./revocation-status")]);
  await expect(import("./path-certificate")).rejects.toThrow();
});
