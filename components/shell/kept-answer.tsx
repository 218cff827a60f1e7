"use client";

// After a change, Next.js renders the page again. If that fails, an error page takes its place,
// and with it would go what the change had to say, such as new recovery codes.
import { useState, useSyncExternalStore, type ReactNode } from "react";
import { Card } from "../ui/card";

const KEPT_SECONDS = 60;

let kept: ReactNode;
let timer: number | undefined;
const watchers = new Set<() => void>();

export function keepAnswer(answer: ReactNode): void {
  kept = answer;
  clearTimeout(timer);
  timer = window.setTimeout(() => (kept = undefined), KEPT_SECONDS * 1000);
  for (const watcher of watchers) watcher();
}

function watch(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** For the error pages. What it has shown stays. */
export function KeptAnswer(): ReactNode {
  const answer = useSyncExternalStore(
    watch,
    () => kept,
    () => undefined,
  );
  const [shown, setShown] = useState<ReactNode>();
  if (answer && answer !== shown) setShown(answer);
  return shown && <Card>{shown}</Card>;
}
