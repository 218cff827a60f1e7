import "server-only";
import { appOptions, type AppOptions } from "@/lib/protocol/app-options";

/**
 * A page's Content-Security-Policy. A static page has no nonce, so it must allow Next.js's inline
 * scripts. Styles may be inline everywhere: React's `style` and most UI libraries need that.
 */
export function contentSecurityPolicy(nonce: string | null): string {
  const allow = (directive: keyof AppOptions["allowedHosts"], sources: string): string =>
    [directive, sources, ...(appOptions.allowedHosts[directive] ?? [])].join(" ");
  const scripts = nonce
    ? `script-src 'nonce-${nonce}' 'strict-dynamic'`
    : allow("script-src", "'self' 'unsafe-inline'");
  return [
    "default-src 'self'",
    // React's error stacks need `eval` in development.
    process.env.NODE_ENV === "development" ? `${scripts} 'unsafe-eval'` : scripts,
    allow("style-src", "'self' 'unsafe-inline'"),
    allow("img-src", "'self' data: blob:"),
    allow("media-src", "'self' data: blob:"),
    allow("font-src", "'self' data:"),
    allow("frame-src", "'self'"),
    "worker-src 'self'",
    allow("connect-src", "'self'"),
    allow("form-action", "'self'"),
    "frame-ancestors 'none'",
    "object-src 'none'",
    "base-uri 'none'",
  ].join("; ");
}
