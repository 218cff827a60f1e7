import type { ReactNode } from "react";
import { TextField } from "@/components/ui/field";

export function ProfileFields(): ReactNode {
  return (
    <>
      <TextField label="E-mail address" name="profile.email" autoComplete="email" />
      <TextField label="Organisation" name="profile.organisation" hint="Such as harbour." />
    </>
  );
}
