"use client";

import { useEffect } from "react";
import { forgetUnlessAmong } from "@/lib/browser/remembered-file";

/** Catches up with a key that was replaced or revoked, here or anywhere else. */
export function ForgetDeadFile(props: { username: string; liveFingerprints: string[] }): null {
  const { username, liveFingerprints } = props;
  useEffect(() => forgetUnlessAmong(username, liveFingerprints), [username, liveFingerprints]);
  return null;
}
