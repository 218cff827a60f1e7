import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { DatabaseSetupError } from "./database-failure";

/** The longest delay that a timer takes. */
const FOREVER_MILLISECONDS = 2 ** 31 - 1;

export interface DatabaseUrl {
  /** What to give pg. */
  connectionString: string;
  ssl?: ConnectionOptions;
  sslnegotiation?: "direct";
  schema?: string;
  connectionLimit?: number;
  connectTimeoutMilliseconds?: number;
}

/** Reads the parameters that Prisma and psql honour in a URL, and pg does not. */
export function readDatabaseUrl(url: string, ca?: string): DatabaseUrl {
  const query = readParameters(url);
  const seconds = wholeNumber(query, "connect_timeout", 0);
  return {
    // To psql, "system" means a full check against the usual authorities. To pg, it names a file.
    connectionString:
      query.get("sslrootcert") === "system" ? `${url}&sslrootcert=&sslmode=verify-full` : url,
    ...(ca && trusting(ca, url)),
    schema: query.get("schema") || undefined,
    connectionLimit: wholeNumber(query, "connection_limit", 1),
    connectTimeoutMilliseconds: seconds === 0 ? FOREVER_MILLISECONDS : seconds && seconds * 1000,
  };
}

/** pg drops its `ssl` option if the URL says anything of TLS, so all of that moves to options. */
function trusting(ca: string, url: string): DatabaseUrl {
  const query = readParameters(url);
  const read = (name: string): Buffer | undefined => {
    const file = query.get(name);
    return file ? readFileSync(/* turbopackIgnore: true */ file) : undefined;
  };
  return {
    connectionString: url.replace(/(?<=[?&])ssl(mode|rootcert|cert|key|negotiation)?=[^&#]*/g, ""),
    ...(query.get("sslnegotiation") === "direct" && { sslnegotiation: "direct" }),
    ssl: {
      ca: ca.replaceAll("\\n", "\n"),
      cert: read("sslcert"),
      key: read("sslkey"),
      ...(query.get("sslmode") === "verify-ca" && { checkServerIdentity: () => undefined }),
    },
  };
}

/** `new URL` would refuse some that pg takes, such as a socket's, which has no host. */
export function readParameters(url: string): URLSearchParams {
  return new URLSearchParams(/\?[^#]*/.exec(url)?.[0]);
}

function wholeNumber(query: URLSearchParams, name: string, least: number): number | undefined {
  const text = query.get(name);
  if (!text) return undefined;
  if (/^\d{1,6}$/.test(text) && Number(text) >= least) return Number(text);
  throw new DatabaseSetupError(
    `${name} in the database's URL must be a whole number from ${least} to 999999.`,
  );
}
