export const revalidate = 60;
export const GET = () => new Response("SECRET-staff");
