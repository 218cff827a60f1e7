// Who else `proxy.ts` asks about a request.
import type { ProxySeams } from "@/lib/server/http/pass-on";
import { folderGuards } from "./folder-guards/server/http/answer";

export const proxyFeatures: ProxySeams = {
  folderGuards,
};
