import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** A link inside a sentence. */
export function TextLink(props: ComponentProps<typeof Link>): ReactNode {
  return <Link className="link" {...props} />;
}
