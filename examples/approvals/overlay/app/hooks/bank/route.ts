export async function POST(request: Request) {
  return Response.json({ received: (await request.arrayBuffer()).byteLength });
}

export function GET() {
  return new Response("ready", { headers: { "Cache-Control": "public, max-age=60" } });
}
