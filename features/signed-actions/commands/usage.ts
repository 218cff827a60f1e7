import type { CommandSeams } from "@/scripts/commands/seams";

export const signedActions: CommandSeams = {
  commands: {
    receipt: {
      load: () => import("./receipt"),
      usage: { "receipt verify FILE [--trust CA]": "Check the receipt of a signed action" },
    },
    "export-receipts": {
      needsDatabase: true,
      load: () => import("./export-receipts"),
      usage: { "export-receipts FOLDER [--action NAME]": "Write each receipt to a file" },
    },
  },
};
