import NextAuth, { type NextAuthConfig, type NextAuthResult } from "next-auth";
import { redirect } from "next/navigation";
import type { NextRequest } from "next/server";
import { answerKeyPage } from "./authjs/answer";
import { checkConfig, requireIds } from "./authjs/check-config";
import { gate, watch } from "./authjs/gate";
import { dropTicket, giveTicket } from "./authjs/ticket";
import type { FactorOptions } from "./server/factor";

export interface KeyOptions extends FactorOptions {
  /** The address of your page with `KeyPage`. By default, `/key`. */
  page?: string;
}

/** In place of `NextAuth(config)`. A user who has a key gets no session until it has signed. */
export function NextAuthWithKey(config: NextAuthConfig, options: KeyOptions): NextAuthResult {
  checkConfig(config);
  const { store, page = "/key" } = options;
  // Auth.js fills in the secret and the base path here.
  const gated = gate({ ...config, providers: config.providers.map(requireIds) }, store);
  const nextAuth = NextAuth(gated);

  /** Runs a call that may sign someone in. If it leaves them pending, they get the ticket. */
  async function signingIn<Result>(
    call: () => Promise<Result>,
    nextOf: (result: Result) => string | null,
  ): Promise<{ result: Result; isPending: boolean }> {
    const { result, pending, isAdmitted } = await watch(call);
    if (pending) await giveTicket({ ...pending, next: nextOf(result) ?? undefined }, gated);
    else if (isAdmitted) await dropTicket(gated);
    return { result, isPending: Boolean(pending) };
  }

  async function handle(request: NextRequest): Promise<Response> {
    const [, name] = /\/ecp\/(\w+)\/?$/.exec(request.nextUrl.pathname) ?? [];
    if (name) return answerKeyPage(name, request, { config, gated, nextAuth, options });

    const { result, isPending } = await signingIn(
      () => nextAuth.handlers[request.method === "POST" ? "POST" : "GET"](request),
      (answer) => answer.headers.get("location"),
    );
    if (!isPending) return result;
    const headers = new Headers(result.headers);
    headers.set("location", page);
    if (!result.ok) return new Response(null, { status: 302, headers });
    // `signIn` of next-auth/react asks for the address as JSON.
    const site = process.env.AUTH_URL ?? process.env.NEXTAUTH_URL ?? request.url;
    return Response.json({ url: new URL(page, site) }, { headers });
  }

  const signIn: NextAuthResult["signIn"] = async (provider, given, parameters) => {
    const fields = given instanceof FormData ? Object.fromEntries(given) : given;
    const { result, isPending } = await signingIn(
      () => nextAuth.signIn(provider, { ...fields, redirect: false }, parameters),
      (url) => url,
    );
    const url = isPending ? page : result;
    return (fields?.redirect ?? true) ? redirect(url) : url;
  };

  return { ...nextAuth, signIn, handlers: { GET: handle, POST: handle } };
}
