import { once } from "node:events";
import { commandFeatures } from "@/features/commands";
import { isDatabaseOutage } from "@/lib/server/storage/database-failure";
import type { Command } from "./commands/seams";
import { withConnection } from "./database/connect";
import { migrate, pendingMigrations } from "./database/migrations";
import { ambientMode, withEnvironment } from "./launcher/environment";
import { interruption } from "./launcher/interruption";
import { generateClientIfStale } from "./launcher/prisma-client";
import { ECP, MIGRATE, PACKED, SetupError } from "./launcher/project";

/** These change the project's source, which a packed server does not have. */
const SOURCE_COMMANDS: Record<string, Command> = {
  init: {
    load: () => import("./commands/init"),
    usage: {
      "init NAME [--with A,B] [--without C]": "Turn this copy of the starter into your app",
    },
  },
  add: {
    load: () => import("./commands/add"),
    usage: { "add FEATURE… [GIT_URL]": "Bring features back" },
  },
  remove: {
    load: () => import("./commands/remove"),
    usage: { "remove NAME…": "Take features out of this project" },
  },
  update: {
    load: () => import("./commands/update"),
    usage: { "update GIT_URL": "Merge the starter's later commits into this project" },
  },
};

const COMMANDS: Record<string, Command> = {
  key: {
    load: () => import("./commands/key"),
    usage: {
      "key inspect FILE [--json]": "Describe a key file",
      "key sign FILE NONCE": "Sign a challenge with a key file",
    },
  },
  users: {
    needsDatabase: true,
    load: () => import("./commands/users"),
    usage: {
      "users list": "List the accounts, each with its state",
      "users show NAME": "Show an account's identity, keys, sessions and activity",
      "users disable NAME": "Sign an account out and refuse its sign-ins",
      "users enable NAME": "Let a disabled account sign in again",
      "users sign-out NAME": "End all of an account's sessions",
      "users delete NAME": "Delete an account and all that it owns",
      "users add-role NAME ROLE": "Give an account a role, such as admin",
      "users remove-role NAME ROLE": "Take a role away",
      "users invite NAME [--origin URL]": "Print a one-time link that creates the account",
      "users reset NAME [--origin URL]": "Print a one-time link with which to enrol again",
      "users links": "List the pending reset links and invitations",
      "users cancel-link NAME": "End the reset link or invitation for that name",
    },
  },
  "export-activity": {
    needsDatabase: true,
    load: () => import("./commands/export-activity"),
    usage: {
      "export-activity --format csv|jsonl": "Print the whole site's activity log",
      "  [--account NAME] [--actor NAME]":
        "Only what happened to that account, or what that actor did",
      "  [--kind KIND] [--from DAY] [--to DAY]": "Only that kind of entry, or those days in UTC",
    },
  },
  ...Object.fromEntries(commandFeatures.flatMap(({ commands }) => Object.entries(commands))),
  cleanup: {
    needsDatabase: true,
    load: () => import("./commands/cleanup"),
    usage: { cleanup: "Delete used and expired rows, and print the counts" },
  },
  doctor: {
    // It finds the database by itself, so as to report what would stop the other commands.
    load: () => import("./commands/doctor"),
    usage: { doctor: "Check the settings, secret, database, migrations, clock and features" },
  },
  migrate: {
    load: () => import("./tasks/deploy"),
    usage: { migrate: "Apply the migrations that the database lacks" },
  },
  ...(PACKED ? {} : SOURCE_COMMANDS),
};

export async function run([name = "--help", ...args]: string[]): Promise<void> {
  if (name === "help" || isHelpFlag(name)) return printHelp(Object.values(COMMANDS));
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new SetupError(`There is no command "${name}": see \`${ECP} --help\`.`);
  if (args.some(isHelpFlag)) return printHelp([command]);

  // npm moves to the project's root, but a FILE is relative to where the user typed it.
  if (process.env.npm_lifecycle_event === "ecp") process.chdir(process.env.INIT_CWD ?? ".");

  // A reader such as `head` may close the pipe early. The command still ends in good order.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });

  const runCommand = async (): Promise<void> =>
    (await command.load()).run(args).catch(rethrowUsageError);
  await (command.needsDatabase ? withDatabase(runCommand) : runCommand());
}

function isHelpFlag(arg: string): boolean {
  return arg === "--help" || arg === "-h";
}

function printHelp(commands: Command[]): void {
  const lines = commands.flatMap(({ usage }) => Object.entries(usage));
  const width = Math.max(...lines.map(([form]) => form.length));
  console.log(`Usage: ${ECP} COMMAND\n`);
  for (const [form, purpose] of lines) console.log(`  ${form.padEnd(width)}  ${purpose}`);
}

function rethrowUsageError(error: NodeJS.ErrnoException): never {
  if (error.code === "ERR_PARSE_ARGS_UNKNOWN_OPTION") {
    // The rest is Node.js's advice on arguments that begin with a dash.
    const [fault] = error.message.split(". ");
    throw new SetupError(`${fault}: see \`${ECP} --help\`.`, { cause: error });
  }
  const isUsers =
    error.code?.startsWith("ERR_PARSE_ARGS") ||
    error.code === "EISDIR" ||
    (error.syscall && error.path);
  throw isUsers ? new SetupError(error.message, { cause: error }) : error;
}

export async function withDatabase(work: () => Promise<void>): Promise<void> {
  generateClientIfStale();
  const interrupted = interruption();

  await withEnvironment(ambientMode(), async ({ variables, supplied, directUrl }) => {
    Object.assign(process.env, variables);
    // A database that others may be using is not changed as a side effect of looking at it.
    if (supplied.DATABASE_URL) await migrate(directUrl);
    else if ((await withConnection(directUrl, pendingMigrations)).length > 0) {
      throw new SetupError(`The database has pending migrations: run \`${MIGRATE}\` first.`);
    }

    const { database } = await import("@/lib/server/database");
    const { pool } = await import("@/lib/server/storage/database-pool");
    const { finishBackgroundWork } = await import("@/lib/server/background");
    // The security hook may still need the database when the command is done.
    const finish = (): Promise<void> => work().finally(finishBackgroundWork);
    try {
      if (!interrupted.aborted) await Promise.race([finish(), once(interrupted, "abort")]);
    } catch (cause) {
      if (!isDatabaseOutage(cause)) throw cause;
      throw new SetupError(
        `The database stopped answering, or only reads: see \`${ECP} doctor\`.`,
        { cause },
      );
    } finally {
      await database().$disconnect();
      // Prisma ends the pool only if the command has used its client.
      await pool().end();
    }
  });
  // The abandoned work would otherwise reconnect and carry on.
  if (interrupted.aborted) process.exit(130);
}
