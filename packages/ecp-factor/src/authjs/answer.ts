// The routes of `KeyPage`, beneath Auth.js's own.
import type { NextAuthConfig, NextAuthResult } from "next-auth";
import { ECPAuthError } from "@/lib/protocol/errors";
import { requireDeliberateRequest } from "@/lib/server/sign-in/challenge-rules";
import { answerChallenge, answerRefusal, type ChallengeOptions } from "../server/challenge";
import { describeVisitor, isStepName, takeStep } from "../server/key-page";
import { watch } from "./gate";
import { openSession } from "./open-session";
import { dropTicket, readTicket, type Ticket } from "./ticket";

interface Site {
  config: NextAuthConfig;
  gated: NextAuthConfig;
  nextAuth: NextAuthResult;
  options: ChallengeOptions;
}

export async function answerKeyPage(name: string, request: Request, site: Site): Promise<Response> {
  if (name === "challenge" && request.method === "GET")
    return answerChallenge(request, site.options);
  const headers = new Headers({ "Cache-Control": "no-store" });
  try {
    return Response.json(await answer(name, request, site), { headers });
  } catch (error) {
    return answerRefusal(error, headers);
  }
}

async function answer(name: string, request: Request, site: Site): Promise<object> {
  const { store } = site.options;
  requireDeliberateRequest(request);
  const visitor = await findVisitor(site);
  if (name === "status") return { ...(await describeVisitor(store, visitor)), next: visitor.next };
  if (!isStepName(name) || request.method !== "POST") throw new ECPAuthError("not_found");

  const { stamp, recoveryCodes } = await takeStep(name, store, visitor, await readJson(request));
  if (stamp) {
    await openSession({ ...visitor, stamp }, site.config);
    await dropTicket(site.gated);
  }
  return { recoveryCodes };
}

async function findVisitor({ nextAuth, gated }: Site): Promise<Ticket & { isPending: boolean }> {
  const { result: session, signedIn } = await watch(() => nextAuth.auth());
  if (session && signedIn) return { ...signedIn, isPending: false };
  const ticket = await readTicket(gated);
  if (ticket) return { ...ticket, isPending: true };
  throw new ECPAuthError("signed_out");
}

/** No form can send this type, so another site cannot, even in a browser without `Sec-Fetch-Site`. */
async function readJson(request: Request): Promise<unknown> {
  const isJson = /^application\/json *(;|$)/.test(request.headers.get("content-type") ?? "");
  const body: unknown = isJson && (await request.json().catch(() => null));
  if (!body) throw new ECPAuthError("invalid_request", "The request must be a JSON object.");
  return body;
}
