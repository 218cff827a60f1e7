import { parseArgs } from "node:util";
import { requireCleanTree } from "../git";
import { chooseByAsking, chooseByFlags } from "../init/choose-parts";
import { checkAppName } from "../init/name-app";
import { SetupError } from "../launcher/project";
import { readAppName, readParts } from "../remove/parts";
import { stageRemoval } from "../remove/stage-removal";

const USAGE = "Usage: npm run ecp -- init NAME [--with a,b] [--without c,d]";

export async function run(args: string[]): Promise<void> {
  const list = { type: "string", multiple: true } as const;
  const options = { with: list, without: list };
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [name] = positionals;
  if (name === undefined || positionals.length > 1) throw new SetupError(USAGE);
  checkAppName(name);
  requireCleanTree();
  const earlier = readAppName();
  if (earlier) {
    throw new SetupError(
      `This project is already the app ${earlier}. Change its features with \`ecp add\` and \`ecp remove\`.`,
    );
  }

  const parts = readParts("HEAD");
  const isAsked = process.stdin.isTTY && !values.with && !values.without;
  const kept = isAsked
    ? await chooseByAsking(parts)
    : chooseByFlags(parts, values.with, values.without);
  await stageRemoval(
    Object.keys(parts).filter((part) => !kept.includes(part)),
    name,
  );
  console.log(`This is now ${name}, with ${kept.join(", ") || "the core alone"}. The changes are staged:

  git commit -m "Start ${name}"
  npm install
  npm run dev

To undo them instead, run \`git reset --hard\`.`);
}
