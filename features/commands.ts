// What each feature adds to `npm run ecp`.
import type { CommandSeams } from "@/scripts/commands/seams";
import { authorities } from "./authorities/commands/usage";
import { django } from "./django/commands/usage";
import { folderGuards } from "./folder-guards/commands/usage";
import { signedActions } from "./signed-actions/commands/usage";

export const commandFeatures = Object.values<CommandSeams>({
  signedActions,
  authorities,
  django,
  folderGuards,
});
