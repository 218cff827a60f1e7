"use client";

import { useSession } from "next-auth/react";

export function Greeting() {
  const { data } = useSession({ required: true });
  return <p>The browser sees {data?.user?.name ?? "nobody yet"}.</p>;
}
