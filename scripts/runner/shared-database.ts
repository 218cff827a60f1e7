// Playwright's global setup: one server for the run, whose database each worker copies.
import { joinSharedServer } from "@/test/support/database";

export default async function setup(): Promise<() => Promise<void>> {
  return (await joinSharedServer()).stop;
}
