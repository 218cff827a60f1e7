import type { GenericEndpointContext, User } from "better-auth";
import { APIError, createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { requireDeliberateRequest, type Challenge } from "@/lib/server/sign-in/challenge-rules";
import { issueChallenge } from "../server/challenge";
import { describeVisitor, takeStep } from "../server/key-page";
import type { PageStatus, StepName } from "../server/key-page";
import { reset } from "../server/life-cycle";
import { storeOf } from "./store";
import { dropTicket } from "./ticket";
import { checkOwner, findVisitor, passwordHashOf } from "./visitor";

// The steps check these themselves, and say what is missing in a sentence.
const field = z.string().optional();
const proof = z.object({
  nonce_id: z.union([z.number(), z.string()]).optional(),
  signature: field,
});
const enrolment = proof.extend({ certificate: field });

export const endpoints = {
  ecpChallenge: createAuthEndpoint("/ecp/challenge", { method: "GET" }, (request) =>
    refusing(request, challenge),
  ),
  ecpStatus: createAuthEndpoint("/ecp/status", { method: "GET" }, (request) =>
    refusing(request, describe),
  ),
  ecpEnrol: createAuthEndpoint(
    "/ecp/enrol",
    { method: "POST", body: enrolment.extend({ password: field }) },
    (request) => step("enrol", request),
  ),
  ecpVerify: createAuthEndpoint("/ecp/verify", { method: "POST", body: proof }, (request) =>
    step("verify", request),
  ),
  ecpRenew: createAuthEndpoint("/ecp/renew", { method: "POST", body: enrolment }, (request) =>
    step("renew", request),
  ),
  ecpRecover: createAuthEndpoint(
    "/ecp/recover",
    { method: "POST", body: enrolment.extend({ code: field }) },
    (request) => step("recover", request),
  ),
  ecpCodes: createAuthEndpoint("/ecp/codes", { method: "POST", body: proof }, (request) =>
    step("codes", request),
  ),
  /** For the operator. It has no address. */
  ecpReset: createAuthEndpoint.serverOnly(
    { method: "POST", body: z.object({ userId: z.string() }) },
    async ({ context, body: { userId } }): Promise<{ hadKey: boolean }> => {
      if (!(await context.internalAdapter.findUserById(userId))) {
        throw new APIError("NOT_FOUND", { message: "No user has that id." });
      }
      const hadKey = await reset(storeOf(context), userId);
      await context.internalAdapter.deleteUserSessions(userId);
      return { hadKey };
    },
  ),
};

/** Gives a refusal in better-auth's form. */
async function refusing<Answer>(
  request: GenericEndpointContext,
  answer: (request: GenericEndpointContext) => Promise<Answer>,
): Promise<Answer> {
  request.setHeader("Cache-Control", "no-store");
  try {
    return await answer(request);
  } catch (error) {
    if (!(error instanceof ECPAuthError)) throw error;
    throw new APIError(error.status as 400, {
      code: error.code.toUpperCase(),
      message: error.message,
    });
  }
}

function challenge(request: GenericEndpointContext): Promise<Challenge> {
  const origin = request.headers?.get("origin");
  const isTrusted = Boolean(origin && request.context.isTrustedOrigin(origin));
  if (request.request) requireDeliberateRequest(request.request, isTrusted);
  // A page dates a new certificate by the server's clock.
  request.setHeader("Access-Control-Expose-Headers", "Date");
  return issueChallenge(storeOf(request.context), new Date());
}

async function describe(request: GenericEndpointContext): Promise<PageStatus> {
  const visitor = await findVisitor(request);
  const status = await describeVisitor(storeOf(request.context), visitor);
  const needsPassword = !status.key && Boolean(await passwordHashOf(request, visitor));
  return { ...status, next: visitor.next, needsPassword };
}

function step(
  name: StepName,
  request: GenericEndpointContext,
): Promise<{ recoveryCodes?: string[] }> {
  return refusing(request, async ({ context, body }) => {
    const visitor = await findVisitor(request);
    if (name === "enrol" && !visitor.isPending) await checkOwner(request, visitor);
    const { stamp, recoveryCodes } = await takeStep(name, storeOf(context), visitor, body);
    if (stamp) {
      if (stamp !== visitor.stamp)
        await context.internalAdapter.deleteUserSessions(visitor.user.id);
      await openSession(request, visitor.user, stamp);
    }
    return { recoveryCodes };
  });
}

async function openSession(
  request: GenericEndpointContext,
  user: User,
  ecpStamp: string,
): Promise<void> {
  const { internalAdapter, authCookies, secret } = request.context;
  const isBrief = Boolean(
    await request.getSignedCookie(authCookies.dontRememberToken.name, secret),
  );
  const session = await internalAdapter.createSession(user.id, isBrief, { ecpStamp });
  if (!session) throw new ECPAuthError("forbidden");
  await setSessionCookie(request, { session, user }, isBrief);
  await dropTicket(request);
}
