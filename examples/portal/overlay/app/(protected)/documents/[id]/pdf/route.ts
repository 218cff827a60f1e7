import { protectedRoute } from "@/lib/server/guards";
import { findDocument } from "../../find";

export const GET = protectedRoute<RouteContext<"/documents/[id]/pdf">>(
  async (_request, session, { params }) => {
    const { pdf } = await findDocument(session, (await params).id);
    return new Response(pdf, { headers: { "Content-Type": "application/pdf" } });
  },
);
