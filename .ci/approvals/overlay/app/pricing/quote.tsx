"use client";

import { useActionState } from "react";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/field";
import { useHydrated } from "@/components/ui/use-hydrated";
import { quoteAction } from "./actions";

export function Quote() {
  const [quote, action] = useActionState(quoteAction, "");
  return (
    <form action={action} className="flex flex-col gap-4">
      <TextField label="Seats" name="seats" type="number" />
      <Button type="submit" variant="primary" disabled={!useHydrated()}>
        Get a quote
      </Button>
      <output>{quote}</output>
    </form>
  );
}
