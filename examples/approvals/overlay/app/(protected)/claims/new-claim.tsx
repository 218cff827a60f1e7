"use client";

import { useActionState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/field";
import { createClaimAction } from "./actions";

export function NewClaim() {
  const [state, action, isPending] = useActionState(createClaimAction, null);
  const refusal = state?.ok === false ? state : undefined;
  const field = (name: string) => ({
    name,
    defaultValue: refusal?.values?.[name],
    hint: refusal?.fieldErrors?.[name]?.[0],
  });
  return (
    <form action={action} className="flex flex-col gap-4">
      <TextField label="Title" {...field("title")} />
      <TextField label="Amount" {...field("amount")} />
      {refusal && <Alert tone="danger">{refusal.error}</Alert>}
      <Button type="submit" disabled={isPending}>
        Claim
      </Button>
    </form>
  );
}
