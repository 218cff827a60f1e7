import type { Metadata } from "next";
import { connection } from "next/server";
import type { CSSProperties, ReactNode } from "react";
import { brand } from "@/brand";
import { PolicyBoundary } from "@/components/shell/policy-boundary";
import { withBasePath } from "@/lib/protocol/base-path";
import "./globals.css";

export const metadata: Metadata = {
  title: { default: brand.name, template: `%s · ${brand.name}` },
  description: brand.tagline,
  // Next.js leaves the base path out of its own link to `icon.ts`.
  ...(withBasePath("/icon") !== "/icon" && { icons: withBasePath("/icon") }),
};

export default async function RootLayout({ children }: LayoutProps<"/">): Promise<ReactNode> {
  // The policy's nonce needs each page rendered for its request, unless it is `force-static`.
  await connection();
  return (
    <html lang="en" style={{ "--hue": brand.hue } as CSSProperties}>
      <body>
        <a
          href="#main"
          className="sr-only link bg-surface focus:not-sr-only focus:absolute focus:m-3 focus:p-2"
        >
          Skip to the content
        </a>
        <noscript>
          <p className="bg-sunken p-3 text-center text-sm">
            Turn on JavaScript: your browser needs it to open your key file.
          </p>
        </noscript>
        <PolicyBoundary>{children}</PolicyBoundary>
      </body>
    </html>
  );
}
