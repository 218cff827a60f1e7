// What else `withEcp` does to Next.js's configuration.
import type { ConfigSeams } from "../lib/config/with-ecp";
import { folderGuards } from "./folder-guards/config/configure";

export const configFeatures: ConfigSeams = {
  folderGuards,
};
