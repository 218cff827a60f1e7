"use client";

import { useActionState } from "react";
import { z } from "zod";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/field";
import { quoteAction } from "./actions";

const order = z.object({ seats: z.coerce.number() });

export function Quote() {
  const [quote, action] = useActionState(
    (_state: string, form: FormData) => quoteAction(order.parse(Object.fromEntries(form)).seats),
    "",
  );
  return (
    <form action={action} className="flex flex-col gap-4">
      <TextField label="Seats" name="seats" type="number" />
      <Button type="submit" variant="primary">
        Get a quote
      </Button>
      <output>{quote}</output>
    </form>
  );
}
