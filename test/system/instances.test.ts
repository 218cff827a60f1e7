import { afterAll } from "vitest";
import { createDatabase } from "../support/database";
import { testTwoInstances } from "../support/instances";

const database = await createDatabase();
afterAll(database.stop);

testTwoInstances(database.url);
