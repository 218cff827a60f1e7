import { prismaStore } from "ecp-factor/prisma";
import { prisma } from "./prisma";

export const store = prismaStore(prisma);
