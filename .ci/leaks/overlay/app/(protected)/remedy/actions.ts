"use server";
import { redirect } from "next/navigation";
import { z } from "zod";
import { protectedAction, requireSession } from "@/lib/server/guards";

export const remedyAction = protectedAction(z.object({}), async () => {}, { renewsToken: true });
export const remedyThenRedirectAction = protectedAction(
  z.object({}),
  async () => redirect("/dashboard"),
  { renewsToken: true },
);

// An adopter's own wrapper, as for logging, or next-safe-action's.
const logged = (run: (title: string) => Promise<void>) => async (title: string) => run(title);
export const saveAction = logged(async () => {
  await requireSession();
});
