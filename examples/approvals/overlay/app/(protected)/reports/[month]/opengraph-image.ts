import { requireSession } from "@/lib/server/guards";

export default async function image() {
  await requireSession({ role: "approver" });
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"><title>CONFIDENTIAL</title></svg>';
  return new Response(svg, { headers: { "Content-Type": "image/svg+xml" } });
}
