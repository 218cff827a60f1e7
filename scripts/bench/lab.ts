import { TEST_AUTH_SECRET } from "@/test/support/environment";
import { addDatabase, startDatabase } from "@/test/support/database";
import { startServer, type TestServer } from "@/test/support/server";
import { withConnection } from "../database/connect";
import { migrate } from "../database/migrations";
import { npm } from "./copies";
import { populate, starterWorks, type Population } from "./starter";

export interface Site extends TestServer {
  population: Population;
  works: Awaited<ReturnType<typeof starterWorks>>;
  /** One more server of the same build, on the same database. */
  startAnother(): Promise<TestServer>;
}

/** What a benchmark runs on: one PostgreSQL, and servers on loopback that all end with it. */
export interface Lab {
  /** How long one round of one work lasts. */
  seconds: number;
  /** The commit to compare pages with. */
  beside?: string;
  createDatabase(): Promise<string>;
  /** `root` is the folder of another build than the project's own. */
  startSite(databaseUrl: string, users: number, root?: string): Promise<Site>;
  /** Has the lab stop something when it closes. */
  keep<Running extends { stop(): unknown }>(running: Running): Running;
}

export async function withLab(
  options: Pick<Lab, "seconds" | "beside">,
  work: (lab: Lab) => Promise<void>,
): Promise<void> {
  const running: { stop(): unknown }[] = [];
  const keep: Lab["keep"] = (it) => {
    running.unshift(it);
    return it;
  };

  try {
    const { url } = keep(await startDatabase());
    await withConnection(url, async (client) => {
      // Tests do without it. A benchmark must pay for its commits.
      await client.query("ALTER SYSTEM SET fsync = on");
      await client.query("SELECT pg_reload_conf()");
    });
    // The stored sign-ins are keyed with the secret that the servers get.
    Object.assign(process.env, { DATABASE_URL: url, AUTH_SECRET: TEST_AUTH_SECRET });

    async function startSite(databaseUrl: string, users: number, root?: string): Promise<Site> {
      const variables = { DATABASE_URL: databaseUrl, AUTH_SECRET: TEST_AUTH_SECRET };
      if (root) npm(root, ["run", "db:deploy"], variables);
      else await migrate(databaseUrl);
      const population = await populate(databaseUrl, users);
      // Every request is still counted.
      const env = { ECP_CHALLENGES_PER_MINUTE: "1000000000" };
      async function startAnother(): Promise<TestServer> {
        const server = keep(await startServer({ databaseUrl, env, root }));
        return { ...server, url: server.url.replace("localhost", "127.0.0.1") };
      }
      const server = await startAnother();
      const works = await starterWorks(server.url, population);
      return { ...server, population, works, startAnother };
    }
    await work({ ...options, keep, startSite, createDatabase: () => addDatabase(url) });
  } finally {
    for (const it of running) await it.stop();
  }
}
