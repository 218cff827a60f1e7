"use client";

import type { ReactNode } from "react";
import { forgetAllBut } from "@/lib/browser/dead-file";
import { LinkEnrolment } from "../link-enrolment";

export function ResetForm(): ReactNode {
  return (
    <LinkEnrolment route="/ecp/reset/" submitLabel="Reset my account" onEnrolled={forgetAllBut} />
  );
}
