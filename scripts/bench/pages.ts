import assert from "node:assert/strict";
import { buildCommit, buildWithOneLinePage, ONE_LINE } from "./copies";
import type { Lab, Site } from "./lab";
import { compare, cookiesOf, drive, percentile, send, type Work } from "./load";
import { peerWorks, startPeer } from "./peer";
import { printFigures, printRatio, residentMebibytes } from "./report";
import { starterWorks } from "./starter";

const STARTS = 9;
/** A page's rate still rises after the usual warm-up, for some thousands of requests. */
const WARM_UP_ROUNDS = 15;

/** The working tree, and the commit that `--beside` names. */
async function startSites(lab: Lab): Promise<Record<string, Site>> {
  const roots = {
    Starter: buildWithOneLinePage(),
    ...(lab.beside && { [lab.beside]: buildCommit(lab.beside) }),
  };
  if (!lab.beside) console.log("No other commit is measured: name one with --beside.");
  const sites: Record<string, Site> = {};
  for (const [name, root] of Object.entries(roots))
    sites[name] = await lab.startSite(await lab.createDatabase(), 1_000, root);
  return sites;
}

/** Goes round the accounts. The page must hold these words and the account's name. */
function visit({ url, population: { active } }: Site, path: string, words: string): Work {
  let turn = 0;
  return async () => {
    const { username, token } = active[turn++ % active.length] ?? assert.fail();
    const { body } = await send(url + path, 200, { cookie: `authjs.session-token=${token}` });
    assert.ok(body.includes(words) && body.includes(username));
  };
}

const PAGES: Record<string, (site: Site) => Work> = {
  "The dashboard": (site) => visit(site, "/dashboard", "Your certificate"),
  "The login page":
    ({ url }) =>
    async () =>
      assert.match((await send(`${url}/login`, 200)).body, /name="keyFile"/),
};

export async function pages(lab: Lab, peerScript?: string): Promise<void> {
  const sites = await startSites(lab);
  const site = sites.Starter ?? assert.fail();
  const peer = peerScript && lab.keep(await startPeer(peerScript, await lab.createDatabase()));
  const ofPeer = peer && (await peerWorks(peer.url));
  if (!peer) console.log("No peer is measured: name its script with --peer.");

  async function print(title: string, works: Record<string, Work>): Promise<void> {
    const figures = await compare(works, lab.seconds, WARM_UP_ROUNDS);
    printFigures(title, figures);
    for (const [name, { perSecond }] of Object.entries(figures).slice(1))
      printRatio(`Against ${name}`, figures.Starter?.perSecond, perSecond);
  }

  // Memory is read at the end, when both have done all that a site does.
  for (const kind of ["signIn", "readSession"] as const)
    for (const works of [site.works, ofPeer]) if (works) await drive(works[kind], lab.seconds);
  await print("A protected page of one line", {
    Starter: visit(site, "/one-line", ONE_LINE),
    ...(ofPeer && {
      "the peer with a policy": ofPeer.strictPage,
      "the bare peer": ofPeer.privatePage,
    }),
  });
  const ofPeerMebibytes = peer && residentMebibytes(peer.pid);
  for (const [title, workOf] of Object.entries(PAGES)) {
    const works = Object.entries(sites).map(([name, it]) => [name, workOf(it)] as const);
    await print(title, Object.fromEntries(works));
  }

  const mebibytes = residentMebibytes(site.pid);
  console.log(`\nMemory of the starter: ${mebibytes} MiB`);
  if (ofPeerMebibytes)
    printRatio(`Against the peer's ${ofPeerMebibytes} MiB`, mebibytes, ofPeerMebibytes);
}

/** From a new process, through a sign-in, to the first dashboard. The sites take turns. */
export async function cold(lab: Lab): Promise<void> {
  const sites = Object.entries(await startSites(lab));
  const runs = sites.map((): number[][] => []);
  for (const [, site] of sites) await site.stop();
  for (let round = 0; round < STARTS; round++)
    for (const [index, [, site]] of sites.entries()) runs[index]?.push(await timeStart(site));

  console.log(
    "\n| Median, ms | Start | Sign-in | Dashboard | In all |\n| --- | --: | --: | --: | --: |",
  );
  const totals = runs.map((times, index) => {
    const medians = [0, 1, 2, 3].map((step) =>
      percentile(
        times.map((it) => it[step] ?? NaN),
        0.5,
      ),
    );
    console.log(`| ${sites[index]?.[0]} | ${medians.map(Math.round).join(" | ")} |`);
    return medians.at(-1);
  });
  if (lab.beside) printRatio(`Against ${lab.beside}`, totals[0], totals[1]);
}

async function timeStart(site: Site): Promise<number[]> {
  const start = performance.now();
  const { url, stop } = await site.startAnother();
  try {
    const started = performance.now();
    const cookie = cookiesOf(await (await starterWorks(url, site.population)).signIn(0));
    const signedIn = performance.now();
    assert.match((await send(`${url}/dashboard`, 200, { cookie })).body, /Your certificate/);
    const end = performance.now();
    return [started - start, signedIn - started, end - signedIn, end - start];
  } finally {
    await stop();
  }
}
