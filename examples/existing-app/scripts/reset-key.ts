import { factor } from "../lib/factor";
import { prisma } from "../lib/prisma";

const user = await prisma.user.findUnique({ where: { email: process.argv[2] ?? "" } });
console.log(user && (await factor.remove(user.id)) ? "Removed." : "No such user has a key.");
await prisma.$disconnect();
