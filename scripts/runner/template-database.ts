// Vitest's global setup: one server for the run, whose database each test file copies.
import type { TestProject } from "vitest/node";
import { joinSharedServer } from "@/test/support/database";

declare module "vitest" {
  interface ProvidedContext {
    templateUrl: string;
  }
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const { url, stop } = await joinSharedServer();
  project.provide("templateUrl", url);
  return stop;
}
