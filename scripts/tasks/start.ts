import { isBuilt, SetupError } from "../launcher/project";
import { serve } from "../launcher/serve";

export async function run(args: string[]): Promise<void> {
  if (!isBuilt()) throw new SetupError("There is no production build. Run `npm run build` first.");
  await serve("production", ["start", ...args]);
}
