import type { NextConfig } from "next";
import type { AppOptions } from "../protocol/app-options";
import { policyWith } from "../protocol/policy";

type Rules = Awaited<ReturnType<NonNullable<NextConfig["headers"]>>>;

const header = (key: string, value: string): { key: string; value: string } => ({ key, value });

/** For files and handlers. A page's policy has a nonce, so `proxy.ts` puts that in its place. */
export function filePolicy(options: AppOptions): Rules[number] {
  const policy = policyWith("'strict-dynamic'", options);
  return { source: "/:path*", headers: [header("Content-Security-Policy", policy)] };
}

export const HEADERS: Rules = [
  {
    source: "/:path*",
    headers: [
      header("Strict-Transport-Security", "max-age=31536000"),
      header("X-Content-Type-Options", "nosniff"),
      header("X-Frame-Options", "DENY"),
      header("Referrer-Policy", "same-origin"),
      header("Cross-Origin-Opener-Policy", "same-origin"),
      header("Cross-Origin-Resource-Policy", "same-origin"),
      header("Permissions-Policy", "camera=(), microphone=(), geolocation=()"),
    ],
  },
  {
    source: "/(api|ecp)/:path*",
    headers: [header("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")],
  },
  {
    // A worker takes its policy from its own script. The one that opens keys can fetch nothing else.
    source: "/_next/static/:path*",
    headers: [header("Content-Security-Policy", "default-src 'none'; script-src 'self'")],
  },
];
