import type { BetterAuthClientPlugin } from "better-auth/client";
import type { EcpPlugin } from "./better-auth";

export interface EcpClientOptions {
  /** Called when a sign-in still needs the key. By default, the browser goes to the key's page. */
  onKeyRequired?: (page: string) => void | Promise<void>;
}

export interface EcpClientPlugin extends BetterAuthClientPlugin {
  id: "ecp";
  $InferServerPlugin: EcpPlugin;
}

export function ecpClient(options: EcpClientOptions = {}): EcpClientPlugin {
  const { onKeyRequired = (page) => globalThis.location?.assign(page) } = options;
  return {
    id: "ecp",
    $InferServerPlugin: {} as EcpPlugin,
    atomListeners: [
      {
        matcher: (path) => /^\/ecp\/(enrol|verify|renew|recover)$/.test(path),
        signal: "$sessionSignal",
      },
    ],
    fetchPlugins: [
      {
        id: "ecp",
        name: "ecp",
        hooks: {
          async onSuccess({ data }) {
            if (data?.keyRequired) await onKeyRequired(data.keyPage);
          },
        },
      },
    ],
  };
}
