import "server-only";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { pool, queryUrl } from "./database-pool";
import { Prisma, PrismaClient } from "./generated/client";

/** The client, or a transaction on it. */
export type Queries = Prisma.TransactionClient;

// Next.js loads a module once per bundle and again at each edit; the process needs one client.
const shared = globalThis as { ecpDatabase?: PrismaClient };

export function database(): PrismaClient {
  return (shared.ecpDatabase ??= new PrismaClient({
    adapter: { provider: "postgres", adapterName: "@prisma/adapter-pg", connect: connectPrisma },
    transactionOptions: { maxWait: pool().options.connectionTimeoutMillis },
  }));
}

/** Prisma's client names the schema in each statement, so it has to be told which. */
async function connectPrisma(): ReturnType<PrismaPg["connect"]> {
  const schema =
    queryUrl().schema ??
    (await queryRows<[{ name: string }]>`SELECT current_schema() AS name`)[0].name;
  return new PrismaPg(pool(), { schema, disposeExternalPool: true }).connect();
}

// Prisma keeps times as UTC in columns without a zone. pg alone would take them for local time.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.TIMESTAMP, (text: string) => {
  const time = new Date(`${text.replace(" ", "T")}Z`);
  if (Number.isNaN(time.getTime())) throw new RangeError("The database sent an unreadable time.");
  return time;
});

/**
 * Like `database().$queryRaw`, straight on the same pool. It is for the three statements that any
 * stranger can cause, where Prisma's own work would take a sixth of the request's time.
 */
export async function queryRows<Rows extends object[]>(
  strings: TemplateStringsArray,
  ...parts: unknown[]
): Promise<Rows> {
  const sql = Prisma.sql(strings, ...parts);
  const values = sql.values.map((value) => (value instanceof Date ? value.toISOString() : value));
  const { rows } = await pool().query({ text: sql.text, values, types });
  return rows as Rows;
}
