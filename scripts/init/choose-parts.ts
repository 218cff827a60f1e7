import { createInterface } from "node:readline";
import { SetupError } from "../launcher/project";
import { listFeatures, type Parts } from "../remove/parts";

/** The default, changed by `--with` and `--without`. Each takes names, separated by commas. */
export function chooseByFlags(
  parts: Parts,
  added: string[] = [],
  dropped: string[] = [],
): string[] {
  const [wanted = [], unwanted = []] = [added, dropped].map((lists) =>
    lists.flatMap((list) => list.split(",").map((name) => name.trim())).filter(Boolean),
  );
  const names = Object.keys(parts);
  const unknown = [...wanted, ...unwanted].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const cause = `This project has no ${JSON.stringify(unknown)}.`;
    throw new SetupError(`${cause}\nThe features are: ${listFeatures(parts).join(", ")}.`);
  }
  const both = wanted.find((name) => unwanted.includes(name));
  if (both) throw new SetupError(`${both} stands after both --with and --without.`);
  return names.filter(
    (name) => wanted.includes(name) || (isKeptByDefault(parts, name) && !unwanted.includes(name)),
  );
}

/** A feature that the list does not know is the owner's own. */
function isKeptByDefault(parts: Parts, name: string): boolean {
  return parts[name]?.isDefault ?? parts[name]?.paths === undefined;
}

export async function chooseByAsking(parts: Parts): Promise<string[]> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const lines = terminal[Symbol.asyncIterator]();

  async function ask(question: string, usual: boolean): Promise<boolean> {
    terminal.setPrompt(`${question} ${usual ? "[Y/n]" : "[y/N]"} `);
    terminal.prompt();
    const { done, value } = await lines.next();
    if (done) throw new SetupError("\nNothing was changed.");
    const answer = value.trim().toLowerCase();
    if (!/^(|y|yes|n|no)$/.test(answer)) return ask("Please answer y or n.", usual);
    return answer ? answer.startsWith("y") : usual;
  }

  try {
    console.log("Which features does your app need? `ecp add` can bring any of them back later.");
    const kept: string[] = [];
    for (const [name, { question }] of Object.entries(parts)) {
      const usual = isKeptByDefault(parts, name);
      if (question ? await ask(`${name}: ${question}.`, usual) : usual) kept.push(name);
    }
    return kept;
  } finally {
    terminal.close();
  }
}
