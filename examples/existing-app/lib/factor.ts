import { prismaStore } from "ecp-factor/prisma";
import { createFactor } from "ecp-factor/server";
import { prisma } from "./prisma";

export const factor = createFactor({ store: prismaStore(prisma) });
