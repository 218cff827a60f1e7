import "server-only";
import { createHash } from "node:crypto";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { Prisma, PrismaClient } from "./generated/client";
import { isDirect, pool, queryUrl, statementMilliseconds } from "./storage/database-pool";

/** The client, or a transaction on it. */
export type Queries = Prisma.TransactionClient;

// Next.js loads a module once per bundle and again at each edit; the process needs one client.
const shared = globalThis as { ecpDatabase?: PrismaClient };

export function database(): PrismaClient {
  return (shared.ecpDatabase ??= new PrismaClient({
    adapter: { provider: "postgres", adapterName: "@prisma/adapter-pg", connect: connectPrisma },
    transactionOptions: {
      maxWait: pool().options.connectionTimeoutMillis,
      timeout: statementMilliseconds(),
    },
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

/** Like `database().$queryRaw`, straight on the same pool, which spares Prisma's own work. */
export function queryRows<Rows extends object[]>(
  strings: TemplateStringsArray,
  ...parts: unknown[]
): Promise<Rows> {
  return send(Prisma.sql(strings, ...parts));
}

/**
 * For the statements of a sign-in and of the first pages, which cost more to plan than to run. Each
 * connection keeps them, so their texts must be few. Behind a pooler nothing can be kept.
 */
export function queryPrepared<Rows extends object[]>(
  strings: TemplateStringsArray,
  ...parts: unknown[]
): Promise<Rows> {
  const sql = Prisma.sql(strings, ...parts);
  return send(sql, isDirect() ? createHash("sha1").update(sql.sql).digest("hex") : undefined);
}

async function send<Rows extends object[]>(sql: Prisma.Sql, name?: string): Promise<Rows> {
  const values = sql.values.map((value) => (value instanceof Date ? value.toISOString() : value));
  const { rows } = await pool().query({ name, text: sql.text, values, types });
  return rows as Rows;
}
