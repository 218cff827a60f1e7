"use client";

import { SiteHeader } from "./site-header";

/** The frame of a page that has one thing to say or ask. */
export function NarrowPage({ children }: { children: React.ReactNode }): React.ReactNode {
  return (
    <>
      <SiteHeader />
      <main id="main" className="mx-auto flex max-w-lg flex-col gap-6 px-4 py-8 sm:py-12">
        {children}
      </main>
    </>
  );
}
