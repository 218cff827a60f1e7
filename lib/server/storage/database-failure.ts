// Scripts and test runners share this file, database-session.ts and database-url.ts, and cannot
// import "server-only".

/** A fault in the database's URL or role. The message gives the remedy, and holds no secret. */
export class DatabaseSetupError extends Error {}

const ENCODE = "In a password, write $ as %24, # as %23, / as %2F, ? as %3F and % as %25.";

/** Matched against an error's code and message. The sentences quote neither. */
const CAUSES: [RegExp, string][] = [
  [
    /^ERR_TLS_CERT_ALTNAME/,
    "The database's TLS certificate is for another host name: put a name that it lists in the URL.",
  ],
  [
    /^CERT_(HAS_EXPIRED|NOT_YET_VALID)/,
    "The database's TLS certificate is out of date: renew it, or mend this machine's clock.",
  ],
  [
    /^\w*(SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_)/,
    "The database's TLS certificate comes from an authority that is not trusted here: add sslrootcert=FILE to the URL, with that authority's certificate in PEM.",
  ],
  [
    /does not support SSL/,
    "The URL asks for TLS, which the database does not offer: turn it on there, or set sslmode=disable on a network that you trust.",
  ],
  [
    /^28000 .*client certificate/,
    "The database wants a client certificate: add sslcert=FILE and sslkey=FILE to the URL.",
  ],
  [
    /no encryption|SSL (off|required)|connection is insecure/,
    "The database refuses this connection without TLS: add sslmode=verify-full to the URL, or allow it in pg_hba.conf.",
  ],
  [
    /^(ENOENT|EACCES).* open |^EISDIR/,
    "A file that the URL names in sslrootcert, sslcert or sslkey cannot be read: check its path and permissions.",
  ],
  [
    /^28P01|(password|SASL) authentication failed|password must be a/,
    `The database says that password authentication failed. A shell or a .env file may have taken a $ in the URL for a variable. ${ENCODE}`,
  ],
  [/Invalid URL|URI malformed/, `The database's URL is malformed. ${ENCODE}`],
];

/** The cause and remedy of a failure to connect, if it lies in the set-up. Safe to log. */
export function explainFailure(error: unknown): string | undefined {
  if (error instanceof DatabaseSetupError) return error.message;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1];
}

/** What Prisma's adapter calls a failure to connect or to stay connected. */
const OUTAGE_KINDS = [
  "DatabaseNotReachable",
  "ConnectionClosed",
  "SocketTimeout",
  "TlsConnectionError",
  "TooManyConnections",
  "AuthenticationFailed",
  "DatabaseAccessDenied",
  "DatabaseDoesNotExist",
];

/** SQLSTATE classes: connection, login, no such database, resources, shutting down or starting up. */
const OUTAGE_SQLSTATE = /^(08|28|3D|53|57P)/;

/** Socket and TLS errors, where they come as they are. */
const OUTAGE_SOCKET_CODE =
  /^E(CONN|TIMEDOUT|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH|PIPE)|CERT|^ERR_(SSL|TLS)/;

/** pg gives these no code. */
const OUTAGE_MESSAGES = [
  "Query read timeout",
  "timeout exceeded when trying to connect",
  "Connection terminated due to connection timeout",
  "Connection terminated unexpectedly",
  "Client has encountered a connection error and is not queryable",
];

/** Prisma's code for a transaction that could not start, or finish, in the time allowed. */
const TRANSACTION_TIMED_OUT = "P2028";

interface AdapterError {
  cause?: { kind?: string; originalCode?: string };
}

/** Whether the database is out of reach, as opposed to having refused a statement. */
export function isDatabaseOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "", meta } = error as { code?: string; meta?: { driverAdapterError?: Error } };
  // Prisma wraps the adapter's error, except for some that arise as a transaction ends.
  const { cause } = (meta?.driverAdapterError ?? error) as AdapterError;
  return (
    OUTAGE_KINDS.includes(cause?.kind ?? "") ||
    OUTAGE_SQLSTATE.test(cause?.originalCode ?? code) ||
    OUTAGE_SOCKET_CODE.test(code) ||
    OUTAGE_MESSAGES.includes(error.message) ||
    code === TRANSACTION_TIMED_OUT
  );
}
