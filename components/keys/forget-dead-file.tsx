"use client";

import { useEffect } from "react";
import { forgetUnlessAmong } from "@/lib/browser/remembered-file";

interface Props {
  username: string;
  liveFingerprints: string[];
}

/** Catches up with a key that was replaced or revoked, here or anywhere else. */
export function ForgetDeadFile({ username, liveFingerprints }: Props): null {
  useEffect(() => forgetUnlessAmong(username, liveFingerprints), [username, liveFingerprints]);
  return null;
}
