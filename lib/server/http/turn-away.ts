import "server-only";
import type { NextRequest } from "next/server";
import { withBasePath } from "@/lib/protocol/base-path";
import type { ECPAuthError, ErrorCode } from "@/lib/protocol/errors";
import { returnPath } from "@/lib/protocol/return-path";
import { refusedAction, typedValues } from "../action-input";
import { readForm } from "./body";
import { refusalResponse } from "./refusal";

const PAGES: Partial<Record<ErrorCode, string>> = {
  signed_out: "/login",
  service_unavailable: "/unavailable",
};

/** Answers in a page's place as its guard would: with a redirect, or with an action's result. */
export async function turnAway(
  request: NextRequest,
  refusal: ECPAuthError,
  path: string,
): Promise<Response> {
  const page = PAGES[refusal.code];
  if (!request.headers.has("next-action")) {
    if (!page) return refusalResponse(refusal);
    const address = `${withBasePath(page)}?${new URLSearchParams({ next: returnPath(path) })}`;
    // Next.js makes the address relative again. 303 turns a form's POST into a GET.
    return Response.redirect(new URL(address, request.url), request.method === "POST" ? 303 : 307);
  }
  if (!page && request.headers.get("accept") !== REACT_TYPE) return refusalResponse(refusal);

  // React sends a form's field `title` as `_1_title`.
  const fields = Object.entries(await readForm(request).catch(() => ({}))).flatMap(
    ([name, value]) =>
      /^_?\d+_/.test(name) ? [[name.replace(/^_?\d+_/, ""), value] as const] : [],
  );
  const result = refusedAction(refusal, fields.length > 0 ? typedValues(fields) : undefined);
  return new Response(toReactPayload(result), {
    status: page ? 200 : refusal.status,
    headers: { "Content-Type": REACT_TYPE, "Cache-Control": "no-store" },
  });
}

const REACT_TYPE = "text/x-component";

/** Any other answer makes React drop the page for an error. It reads a leading `$` as a reference. */
function toReactPayload(result: object): string {
  const json = JSON.stringify(result, (_name, value: unknown) =>
    typeof value === "string" && value.startsWith("$") ? `$${value}` : value,
  );
  return `0:{"a":"$@1"}\n1:${json}\n`;
}
