import { createFactor } from "ecp-factor/server";
import { prisma } from "../lib/prisma";
import { store } from "../lib/store";

const user = await prisma.user.findUnique({ where: { email: process.argv[2] ?? "" } });
const hadKey = user && (await createFactor({ store }).reset(user.id));
console.log(hadKey ? "Removed." : "No such user has a key.");
await prisma.$disconnect();
