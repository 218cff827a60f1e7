"use client";

import { NarrowPage } from "@/components/shell/narrow-page";
import NotAllowed from "./(protected)/forbidden";

export default function ForbiddenPage(): React.ReactNode {
  return (
    <NarrowPage>
      <NotAllowed />
    </NarrowPage>
  );
}
