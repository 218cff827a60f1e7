import type { CommandSeams } from "@/scripts/commands/seams";

export const folderGuards: CommandSeams = {
  commands: {},
  async checkRemoval(names) {
    if (names.includes("folder-guards")) await (await import("./check-removal")).checkRemoval();
  },
};
