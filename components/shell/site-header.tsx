import Link from "next/link";
import { brand } from "@/brand";
import { withBasePath } from "@/lib/protocol/base-path";

export function SiteHeader({ children }: { children?: React.ReactNode }): React.ReactNode {
  return (
    <header className="border-b border-line bg-surface">
      <div className="mx-auto flex min-h-16 max-w-5xl items-center justify-between gap-4 px-4 py-2">
        <Link
          href="/"
          prefetch={false}
          className="flex shrink-0 items-center gap-2.5 rounded-lg font-semibold"
        >
          <span className="rounded-lg bg-accent p-1 text-surface">
            {/* As a mask, the logo takes the page's colours. */}
            <span
              className="block size-6 bg-current mask-contain mask-center mask-no-repeat"
              style={{ maskImage: `url(${withBasePath("/logo.svg")})` }}
            />
          </span>
          {brand.name}
        </Link>
        <div className="flex min-w-0 items-center gap-4 text-sm">{children}</div>
      </div>
    </header>
  );
}
