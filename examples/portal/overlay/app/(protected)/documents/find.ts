import { notFound } from "next/navigation";
import { id } from "@/lib/protocol/schemas";
import { database } from "@/lib/server/database";
import type { Document, Prisma } from "@/lib/server/generated/client";
import type { RequestSession } from "@/lib/server/guards";

/** The documents of the user's own organisation. */
export function visibleTo({ user }: RequestSession): Prisma.DocumentWhereInput {
  return { organisation: { members: { some: { userId: user.id } } } };
}

export async function findDocument(session: RequestSession, asked: string): Promise<Document> {
  const where = { id: id.safeParse(asked).data ?? notFound(), ...visibleTo(session) };
  return (await database().document.findFirst({ where })) ?? notFound();
}
