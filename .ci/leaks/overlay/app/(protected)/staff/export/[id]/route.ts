export const DELETE = () => new Response("SECRET-staff");
