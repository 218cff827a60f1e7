import http from "node:http";

export const CLIENTS = 8;

export interface Answer {
  status: number;
  headers: http.IncomingHttpHeaders;
  body: string;
}

/** One unit of work by one client. It throws unless every answer is the expected one. */
export type Work = (client: number) => Promise<unknown>;

export interface Figures {
  perSecond: number;
  p50: number;
  p99: number;
}

// `fetch` costs several times as much, and the generator shares its cores with the servers.
const agent = new http.Agent({ keepAlive: true, timeout: 3_000 });

/** A GET, or with a body a POST, whose answer must have this status. */
export function send(
  url: string,
  status: number,
  headers: http.OutgoingHttpHeaders = {},
  body?: string,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const options = { agent, headers, method: body ? "POST" : "GET" };
    const request = http.request(url, options, (response) => {
      let text = "";
      response.setEncoding("utf8").on("data", (chunk: string) => (text += chunk));
      response.on("end", () => {
        if (response.statusCode === status)
          resolve({ status, headers: response.headers, body: text });
        else reject(new Error(`${url} answered ${response.statusCode}, not ${status}: ${text}`));
      });
    });
    request.setTimeout(30_000, () => request.destroy(new Error(`${url} did not answer.`)));
    request.on("error", reject).end(body);
  });
}

export function cookiesOf({ headers }: Answer): string {
  return (headers["set-cookie"] ?? []).map((line) => line.split(";")[0]).join("; ");
}

export function percentile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * fraction) - 1] ?? NaN;
}

/** Each client starts its next unit when its last has ended. Gives the times in milliseconds. */
export async function drive(
  work: Work,
  seconds: number,
): Promise<{ times: number[]; elapsed: number }> {
  const times: number[] = [];
  const start = performance.now();
  const runClient = async (_: unknown, client: number): Promise<void> => {
    for (let now = start; now < start + seconds * 1000; now = performance.now()) {
      await work(client);
      times.push(performance.now() - now);
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, runClient));
  return { times, elapsed: performance.now() - start };
}

export const ROUNDS = 3;

/** V8 needs about a thousand requests to compile their path. */
export const WARM_UP_ROUNDS = 5;

/** A warm-up, and then rounds in which the works take turns, so that drift hits all alike. */
export async function compare(
  works: Record<string, Work>,
  seconds: number,
  warmUpRounds = WARM_UP_ROUNDS,
): Promise<Record<string, Figures>> {
  const runs = Object.entries(works).map(([name, work]) => ({
    name,
    work,
    times: [] as number[],
    elapsed: 0,
  }));
  for (const { work } of runs) await drive(work, seconds * warmUpRounds);
  for (let round = 0; round < ROUNDS; round++) {
    for (const run of runs) {
      const { times, elapsed } = await drive(run.work, seconds);
      run.times = run.times.concat(times);
      run.elapsed += elapsed;
    }
  }
  return Object.fromEntries(
    runs.map(({ name, times, elapsed }) => [
      name,
      {
        perSecond: (times.length / elapsed) * 1000,
        p50: percentile(times, 0.5),
        p99: percentile(times, 0.99),
      },
    ]),
  );
}
