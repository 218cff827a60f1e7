import { database, type Queries } from "../database";
import { isDatabaseOutage } from "./database-failure";

interface Done<Value> {
  value: Value;
  /** Looks for a trace of the work, outside its transaction. */
  isThere(): Promise<boolean>;
}

/** A transaction. If the connection breaks as it commits, another one asks whether it did. */
export async function commit<Value>(
  work: (queries: Queries) => Promise<Done<Value>>,
): Promise<Value> {
  let done: Done<Value> | undefined;
  try {
    return await database().$transaction(async (queries) => (done = await work(queries)).value);
  } catch (error) {
    if (done && isDatabaseOutage(error) && (await done.isThere())) return done.value;
    throw error;
  }
}
