import type { CommandSeams } from "@/scripts/commands/seams";

export const django: CommandSeams = {
  commands: {
    "import-django": {
      needsDatabase: true,
      load: () => import("./import-django"),
      usage: { "import-django FILE [--dry-run]": "Import the users of a django-ecp-signer site" },
    },
  },
};
