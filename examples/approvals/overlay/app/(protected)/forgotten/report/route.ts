export const GET = () => new Response("CONFIDENTIAL report");
export const POST = GET;
