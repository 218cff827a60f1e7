export { generateClient as run } from "../launcher/prisma-client";
