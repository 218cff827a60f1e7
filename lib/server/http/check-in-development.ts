// Files come and go while `next dev` runs, so there the build's checks run for each request.
import { subscribe } from "node:diagnostics_channel";
import type { IncomingMessage } from "node:http";
import { proxyFeatures } from "@/features/proxy";
import { listHandlers, type Handler } from "@/lib/config/addresses";
import { checkSource, type SourceOptions } from "@/lib/config/check-source";
import { withBasePath, withoutBasePath } from "@/lib/protocol/base-path";

const checkFolders = await proxyFeatures.folderGuards?.loadCheck();

/** Throws, as the build would, if a file could leak. Gives the present list of handlers. */
export function checkAnew(): Handler[] {
  const root = process.cwd();
  const options = JSON.parse(process.env.APP_SOURCE_OPTIONS ?? "") as SourceOptions;
  checkSource(root, options);
  checkFolders?.();
  return listHandlers(root, options.pageExtensions);
}

/** `proxy.ts` names a new file that lacks its guard, so a request that would pass it by goes there. */
export function stopAtUnguardedFiles(): void {
  subscribe("http.server.request.start", (message) => {
    const { request } = message as { request: IncomingMessage };
    if (!/^\/(api|ecp)\//.test(withoutBasePath(request.url ?? ""))) return;
    try {
      checkAnew();
    } catch {
      request.url = withBasePath("/");
    }
  });
}
