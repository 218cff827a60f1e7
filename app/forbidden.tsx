import type { ReactNode } from "react";
import { NarrowPage } from "@/components/shell/narrow-page";
import NotAllowed from "./(protected)/forbidden";

export default function ForbiddenPage(): ReactNode {
  return (
    <NarrowPage>
      <NotAllowed />
    </NarrowPage>
  );
}
