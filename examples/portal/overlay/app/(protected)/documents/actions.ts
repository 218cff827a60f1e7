"use server";

import { createHash } from "node:crypto";
import { redirect } from "next/navigation";
import { z } from "zod";
import { signedAction } from "@/features/signed-actions/server/signed-action";
import { id, text } from "@/lib/protocol/schemas";
import { database } from "@/lib/server/database";
import { protectedAction } from "@/lib/server/guards";
import { visibleTo } from "./find";

export const uploadAction = protectedAction(
  z.object({ title: text(80), pdf: z.file().mime("application/pdf") }),
  async ({ title, pdf: file }, { user }) => {
    const { slug } = await database().member.findUniqueOrThrow({ where: { userId: user.id } });
    const pdf = new Uint8Array(await file.arrayBuffer());
    const sha256 = createHash("sha256").update(pdf).digest("hex");
    const { id } = await database().document.create({ data: { slug, title, pdf, sha256 } });
    redirect(`/documents/${id}`);
  },
);

export const signAction = signedAction({
  name: "Sign a document",
  details: z.object({ id, title: text(80), sha256: text(64) }),
  once: ({ id }) => id,
  keepReceipts: true,
  authorize: async (details, { session }) =>
    (await database().document.count({ where: { ...details, ...visibleTo(session) } })) > 0,
  async run({ id }, { receiptId }) {
    await database().document.update({ where: { id }, data: { receiptId } });
  },
});
