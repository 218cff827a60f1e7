import "server-only";
import net from "node:net";
import pg from "pg";
import { log } from "../log";
import { explainFailure, READ_ONLY } from "./database-failure";

const CANCEL_REQUEST_CODE = 80_877_102;
const CANCEL_AGAIN_MILLISECONDS = 400;

/** The error's own message is kept out of the log, which would then not say what to mend. */
export function logSetupFault(error: unknown): void {
  const cause = explainFailure(error);
  if (cause) log("error", "database_misconfigured", { cause });
}

/** One connection of the pool. */
export class DatabaseClient extends pg.Client {
  /** Whether the pool should close it, and not lend it again. */
  isSpent = false;
  #limitMilliseconds?: number;
  #cancelRequest = Buffer.alloc(16);

  constructor(config?: pg.ClientConfig) {
    try {
      // This reads the URL, and the certificates that it names.
      super(config);
    } catch (error) {
      logSetupFault(error);
      throw error;
    }
    const { connection } = this;
    connection.once("error", logSetupFault).once("errorMessage", logSetupFault);
    this.once("connect", () => connection.off("errorMessage", logSetupFault));
    // After a failover, only a new connection can find the server that writes.
    connection.on("errorMessage", ({ code }) => (this.isSpent ||= code === READ_ONLY));
    connection.once("backendKeyData", ({ processID, secretKey }) => {
      // PostgreSQL's protocol, "CancelRequest".
      const numbers = [16, CANCEL_REQUEST_CODE, processID, secretKey];
      numbers.forEach((number, place) => this.#cancelRequest.writeInt32BE(number, place * 4));
    });
  }

  /**
   * Has the server end each statement that takes longer. Behind a pooler a setting would stay on a
   * connection that others go on to use, so there the statement is cancelled.
   */
  async limitStatements(milliseconds: number, isPooled: boolean): Promise<void> {
    if (isPooled) this.#limitMilliseconds = milliseconds;
    else await this.query(`SET statement_timeout = ${milliseconds}`);
  }

  // pg's forms of this method come down to two: with a callback at the end, or with a promise.
  override query(...args: unknown[]): never {
    const stop = this.#cancelLater();
    const callback = args.at(-1);
    if (typeof callback === "function") {
      args[args.length - 1] = (...results: unknown[]): void => (stop(), callback(...results));
    }
    const result: unknown = Reflect.apply(super.query, this, args);
    if (result instanceof Promise) result.then(stop, stop);
    else if (result) stop();
    return result as never;
  }

  /** It tries again and again, since a pooler cancels nothing that still waits in its queue. */
  #cancelLater(): () => void {
    let timer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      // A request that arrives late would hit the connection's next statement.
      this.isSpent = true;
      const { host, port } = this;
      const socket = net.connect(
        host.startsWith("/") ? { path: `${host}/.s.PGSQL.${port}` } : { host, port },
      );
      socket.setTimeout(this.#limitMilliseconds ?? 0, () => socket.destroy());
      // PgBouncer drops the request of a client that has closed, so the server closes first.
      socket
        .on("error", () => {})
        .resume()
        .write(this.#cancelRequest);
      timer = setTimeout(cancel, CANCEL_AGAIN_MILLISECONDS);
    };
    if (this.#limitMilliseconds) timer = setTimeout(cancel, this.#limitMilliseconds);
    return () => clearTimeout(timer);
  }
}
