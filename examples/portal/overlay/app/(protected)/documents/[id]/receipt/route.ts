import { notFound } from "next/navigation";
import { toReceipt } from "@/lib/keys/receipt";
import { database } from "@/lib/server/database";
import { protectedRoute } from "@/lib/server/guards";
import { findDocument } from "../../find";

export const GET = protectedRoute<RouteContext<"/documents/[id]/receipt">>(
  async (_request, session, { params }) => {
    const id = (await findDocument(session, (await params).id)).receiptId ?? notFound();
    const kept = await database().keptReceipt.findUniqueOrThrow({ where: { id } });
    return Response.json(toReceipt(kept));
  },
);
