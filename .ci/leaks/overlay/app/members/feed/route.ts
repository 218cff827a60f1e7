export const GET = () => new Response("SECRET-feed");
