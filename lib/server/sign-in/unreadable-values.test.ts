// A comparison with NaN is false either way round, so each guard must ask for what lets one pass.
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { at, createUser } from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import { protectedAction } from "../guards";
import { perAddress } from "../limits/rate-limit";
import { checkUsage } from "../limits/usage";
import { checkNonce } from "./challenge-rules";
import * as sessions from "./sessions";

vi.mock("next/headers", () => import("@/test/support/in-request"));

const { now } = at();
const UNREADABLE = [new Date(NaN), undefined, null] as Date[];

test.each(UNREADABLE)("a nonce that ends at %s has expired", (expiresAt) => {
  expect(() => checkNonce({ nonce: "5a", expiresAt }, now)).toThrow("expired");
});

test.each([NaN, undefined] as number[])("a count of %s is over the limit", (count) => {
  const usage = { count, expiresAt: new Date(NaN) };
  expect(() => checkUsage(usage, perAddress("test", at()), now)).toThrow(/in \d+ second/);
});

test("a proof at a time that cannot be read is not fresh", async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const user = await createUser();
  actAs(user);
  const action = protectedAction(z.void(), async () => {}, { fresh: true });
  expect(await action(undefined)).toMatchObject({ ok: true });
  vi.spyOn(sessions, "findSession").mockResolvedValue({ ...user.session, provedAt: new Date(NaN) });
  expect(await action(undefined)).toMatchObject({ code: "fresh_proof_required" });
});
