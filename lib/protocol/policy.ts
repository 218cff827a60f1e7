import { appOptions, type AppOptions } from "./app-options";

/**
 * A page's Content-Security-Policy. A static page has no nonce, so it must allow Next.js's inline
 * scripts. Styles may be inline everywhere: React's `style` and most UI libraries need that.
 */
export function contentSecurityPolicy(nonce: string | null): string {
  if (nonce) return policyWith(`'nonce-${nonce}' 'strict-dynamic'`);
  const hosts = appOptions.allowedHosts["script-src"] ?? [];
  return policyWith(["'self' 'unsafe-inline'", ...hosts].join(" "));
}

export function policyWith(scripts: string, { allowedHosts } = appOptions): string {
  const allow = (directive: keyof AppOptions["allowedHosts"], sources: string): string =>
    [directive, sources, ...(allowedHosts[directive] ?? [])].join(" ");
  return [
    "default-src 'self'",
    // React's error stacks need `eval` in development.
    `script-src ${scripts}${process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : ""}`,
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
