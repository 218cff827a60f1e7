"use client";

import * as Progress from "@radix-ui/react-progress";

export function Budget({ percent }: { percent: number }) {
  return (
    <Progress.Root value={percent} aria-label="Budget" className="h-2 w-50 overflow-hidden bg-line">
      <Progress.Indicator
        className="h-full bg-accent"
        style={{ transform: `translateX(-${100 - percent}%)` }}
      />
    </Progress.Root>
  );
}
