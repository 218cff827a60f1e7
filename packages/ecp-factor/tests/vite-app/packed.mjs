// The tests import the installed packages through this file, and `tsc` reads their types through it.
export * as conformance from "ecp-factor/conformance";
export * as keys from "ecp-factor/keys";
export * as prisma from "ecp-factor/prisma";
export * as server from "ecp-factor/server";
export * as sql from "ecp-factor/sql";
