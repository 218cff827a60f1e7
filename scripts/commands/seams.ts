// What `ecp` asks of features. `features/commands.ts` says who answers.
import type pg from "pg";
import type { Runnable } from "../launcher/run-task";

export type Finding = [verdict: "ok" | "warn" | "FAIL", subject: string, sentence: string];

export interface Command {
  /** Whether the dispatcher sets up the database and the settings before it loads the command. */
  needsDatabase?: boolean;
  load(): Promise<Runnable>;
  usage: Record<string, string>;
}

export interface CommandSeams {
  commands: Record<string, Command>;
  /** What should `doctor` say of the feature? */
  examine?(client: pg.Client): Promise<Finding[]>;
  /** May these be removed? It refuses by throwing. */
  checkRemoval?(names: string[]): Promise<void>;
  /** Who held this certificate, by the word of the trusted CA? */
  describeSigner?(signed: Signed, trusted: Uint8Array, field?: string): Promise<string>;
}

export interface Signed {
  certificate: { pem: string; otherNames: string[] };
  chain?: string;
  heading: { time: Date };
}
