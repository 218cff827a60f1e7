// The tests import the installed package through this file, and `tsc` reads its types through it.
export * as keys from "ecp-factor/keys";
export * as prisma from "ecp-factor/prisma";
export * as server from "ecp-factor/server";
