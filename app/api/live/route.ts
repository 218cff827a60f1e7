/** Whether the process answers. It needs no database, so an outage restarts nothing. */
export function GET(): Response {
  return Response.json({ status: "ok" }, { headers: { "Cache-Control": "no-store" } });
}
