"use client";

import { useEffect } from "react";
import { forgetPasskeys } from "@/lib/browser/key-kind";
import { forgetUnlessAmong } from "@/lib/browser/remembered-file";

type Props = { username: string; liveFingerprints: string[]; revokedPasskeys?: string[] };

/** Catches up with a key that was replaced or revoked, here or anywhere else. */
export function ForgetDeadFile({ username, liveFingerprints, revokedPasskeys }: Props): null {
  useEffect(() => forgetUnlessAmong(username, liveFingerprints), [username, liveFingerprints]);
  useEffect(() => void forgetPasskeys(revokedPasskeys ?? []), [revokedPasskeys]);
  return null;
}
