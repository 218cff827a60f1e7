"use client";

import Link from "next/link";

export default function Page() {
  return <Link href="/staff/people">People</Link>;
}
