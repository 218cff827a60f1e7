export const TEST_AUTH_SECRET = "tests-only-Zq3vN8xK1mB7cR5tY2wL9hD4fJ6gP0sA";

const SETTING = /^(ECP_|AUTH_|NEXTAUTH_|DATABASE_|PG|CRON_|VERCEL|PORT$|NODE_ENV$|npm_)/;

/** The tests' own servers are on loopback, which a developer's proxy cannot reach. */
export const NO_PROXY = `127.0.0.1,localhost,${process.env.no_proxy ?? process.env.NO_PROXY ?? ""}`;

export function isSetting(name: string): boolean {
  return SETTING.test(name);
}

/** For a child process: the machine's variables and `settings`, but none of the developer's. */
export function testEnvironment(settings: Record<string, string> = {}): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting(name))),
    NODE_ENV: "production",
    NEXT_TELEMETRY_DISABLED: "1",
    no_proxy: NO_PROXY,
    // This tells Next.js's loader that the .env files have been read, so it leaves them out.
    __NEXT_PROCESSED_ENV: "true",
    ...settings,
  };
}
