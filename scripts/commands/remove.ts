import { parseArgs } from "node:util";
import { requireCleanTree } from "../git";
import { SetupError } from "../launcher/project";
import { listRemovable, readAppName } from "../remove/parts";
import { describeChanges, stageRemoval } from "../remove/stage-removal";

export async function run(args: string[]): Promise<void> {
  const names = parseArgs({ args, allowPositionals: true }).positionals;
  requireCleanTree();
  const present = listRemovable("HEAD");
  const unknown = names.find((name) => !present.includes(name));
  if (names.length === 0 || unknown !== undefined) {
    const cause = names.length > 0 ? `This project has no "${unknown}".` : "Usage: remove NAME…";
    throw new SetupError(`${cause}\nYou can remove: ${present.join(", ") || "nothing more"}.`);
  }

  await stageRemoval(names, readAppName());
  console.log(describeChanges());
  console.log(
    `Removed ${names.join(", ")}. The tables stay. Now commit, and run \`npm install\` and \`npm run ecp -- doctor\`. To undo it, run \`git reset --hard\`.`,
  );
}
