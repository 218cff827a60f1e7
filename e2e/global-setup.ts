import { joinSharedServer } from "../test/support/database";

export default async function setup(): Promise<() => Promise<void>> {
  return (await joinSharedServer()).stop;
}
