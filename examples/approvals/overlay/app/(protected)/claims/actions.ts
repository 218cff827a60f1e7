"use server";

import { revalidatePath } from "next/cache";
import { notFound, redirect } from "next/navigation";
import { z } from "zod";
import { signedAction } from "@/features/signed-actions/server/signed-action";
import { AppError } from "@/lib/protocol/errors";
import { id, text } from "@/lib/protocol/schemas";
import { database } from "@/lib/server/database";
import { protectedAction } from "@/lib/server/guards";

export const createClaimAction = protectedAction(
  z.object({ title: text(80), amount: z.coerce.number().int().positive() }),
  async (data, { user }) => {
    if (data.amount > 1000) throw new AppError("over_budget", "The most you can claim is 1,000.");
    await database().claim.create({ data: { ...data, ownerId: user.id } });
    revalidatePath("/claims");
  },
);

export const withdrawClaimAction = protectedAction(z.object({ id }), async ({ id }, { user }) => {
  const where = { id, ownerId: user.id, status: "SUBMITTED" } as const;
  if ((await database().claim.deleteMany({ where })).count === 0) notFound();
  redirect("/claims");
});

export const attachScanAction = protectedAction(
  z.object({ id, scan: z.file() }),
  async ({ id, scan }, { user }) => {
    const data = { scan: new Uint8Array(await scan.arrayBuffer()) };
    const { count } = await database().claim.updateMany({ where: { id, ownerId: user.id }, data });
    return count > 0 ? scan.size : notFound();
  },
);

export const approveClaimAction = signedAction({
  name: "Approve a claim",
  details: z.object({ id, amount: z.coerce.number().int() }),
  role: "approver",
  once: ({ id }) => id,
  keepReceipts: true,
  async authorize({ id, amount }, { session }) {
    const claim = await database().claim.findFirst({ where: { id, amount, status: "SUBMITTED" } });
    if (!claim) throw new AppError("claim_changed", "That claim has changed. Reload the page.");
    return claim.ownerId !== session.user.id;
  },
  async run({ id }, { receiptId }) {
    await database().claim.update({ where: { id }, data: { status: "APPROVED", receiptId } });
    return "The claim is approved.";
  },
});
