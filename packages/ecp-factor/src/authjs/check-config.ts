import type { NextAuthConfig } from "next-auth";
import type { CredentialsConfig, Provider } from "next-auth/providers";

export function usesDatabase({ session, adapter }: NextAuthConfig): boolean {
  return (session?.strategy ?? (adapter ? "database" : "jwt")) === "database";
}

/** Stops at a configuration under which a sign-in could pass the key by. */
export function checkConfig(config: NextAuthConfig): void {
  const fault = findFault(config);
  if (fault) throw new Error(`ecp-factor cannot protect this Auth.js configuration: ${fault}.`);
}

function findFault(config: NextAuthConfig): string | undefined {
  if (typeof config === "function") return "it is a function. Give the object itself";
  const { adapter, providers, jwt } = config;
  const types = providers.map((it) => (typeof it === "function" ? it({}) : it).type);
  if (!adapter && types.some((type) => type !== "credentials")) {
    return "without an adapter, a provider's user gets a new id at each sign-in. Add an adapter";
  }
  if (!usesDatabase(config)) return undefined;
  if (!adapter?.createSession || !adapter.getSessionAndUser) {
    return "database sessions need an adapter with createSession and getSessionAndUser";
  }
  if (jwt?.encode) return 'jwt.encode makes sessions of its own. Use the strategy "jwt"';
}

/** Auth.js makes up an id for a user who has none, and no key would be found under it. */
export function requireIds(given: Provider): Provider {
  const provider = typeof given === "function" ? given({}) : given;
  if (provider.type !== "credentials") return given;
  // `Credentials()` keeps what the app gave it in `options`.
  const { options } = provider as { options?: Partial<CredentialsConfig> };
  const own = options?.authorize ?? provider.authorize;
  const authorize: typeof own = async (credentials, request) => {
    const user = await own(credentials, request);
    if (user && (user.id ?? "") === "")
      throw new Error("ecp-factor needs `authorize` to give the user's id.");
    return user;
  };
  return { ...provider, options: { ...options, authorize } };
}
