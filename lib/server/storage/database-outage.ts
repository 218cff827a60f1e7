import "server-only";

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
