import "server-only";
import type { NextRequest } from "next/server";

/**
 * Yours to fill in, in place of a proxy of your own. Give a redirect, a rewrite, headers or nothing.
 * The kit then limits the body, and sets the policy.
 */
export const onRequest: RequestHook = () => {};

type RequestHook = (request: NextRequest) => Promise<Response | void> | Response | void;
