import assert from "node:assert/strict";
import { hashPassword, verifyPassword } from "@/lib/server/sign-in/passwords";
import { startBlankApp } from "./blank-app";
import { measureInBrowser } from "./in-browser";
import type { Lab } from "./lab";
import { compare, drive, percentile, ROUNDS, send, WARM_UP_ROUNDS, type Work } from "./load";
import { peerWorks, startPeer } from "./peer";
import { printFigures, printRatio, residentMebibytes } from "./report";
import { startRelay } from "./round-trips";
import { PASSWORD } from "./starter";

const TITLES = { signIn: "Sign-in", refuse: "Refusal", readSession: "Session check" } as const;
const KINDS = ["signIn", "refuse", "readSession"] as const;

export async function speed(lab: Lab, peerScript?: string): Promise<void> {
  const site = await lab.startSite(await lab.createDatabase(), 1_000);
  const blank = lab.keep(await startBlankApp());
  const peer = peerScript && lab.keep(await startPeer(peerScript, await lab.createDatabase()));
  const ofPeer = peer && (await peerWorks(peer.url));
  if (!peer) console.log("No peer is measured: name its script with --peer.");

  const hash = await hashPassword(PASSWORD);
  const floors: Record<string, Record<string, Work>> = {
    signIn: { "Argon2id alone": async () => assert.ok(await verifyPassword(hash, PASSWORD)) },
    readSession: { "A route that does nothing": () => send(`${blank.url}/empty`, 200) },
  };

  for (const kind of KINDS) {
    const works = {
      Starter: site.works[kind],
      ...(ofPeer && { Peer: ofPeer[kind] }),
      ...floors[kind],
    };
    const figures = await compare(works, lab.seconds);
    printFigures(TITLES[kind], figures);
    if (peer) printRatio("Against the peer", figures.Starter?.perSecond, figures.Peer?.perSecond);
  }
  console.log(`\nMemory of the starter: ${residentMebibytes(site.pid)} MiB`);
  if (peer) console.log(`Memory of the peer: ${residentMebibytes(peer.pid)} MiB`);
}

export async function scale(lab: Lab): Promise<void> {
  console.log("\nStoring 1,000,000 users…");
  const large = await lab.startSite(await lab.createDatabase(), 1_000_000);
  const small = await lab.startSite(await lab.createDatabase(), 1_000);
  for (const kind of ["signIn", "readSession"] as const) {
    const works = { "1,000 users": small.works[kind], "1,000,000 users": large.works[kind] };
    const figures = await compare(works, lab.seconds);
    printFigures(TITLES[kind], figures);
    printRatio(
      "p50, large against small",
      figures["1,000,000 users"]?.p50,
      figures["1,000 users"]?.p50,
    );
  }
}

/** A usual run is the three works for as long as `speed` measures them, after its warm-up. */
export async function memory(lab: Lab): Promise<void> {
  const site = await lab.startSite(await lab.createDatabase(), 1_000);
  for (const kind of KINDS) await drive(site.works[kind], lab.seconds * WARM_UP_ROUNDS);
  const levels: number[] = [];
  while (levels.length < 10) {
    const samples: number[] = [];
    for (const kind of Array.from({ length: ROUNDS }, () => KINDS).flat()) {
      await drive(site.works[kind], lab.seconds);
      samples.push(residentMebibytes(site.pid));
    }
    // Single readings swing with the garbage collector.
    levels.push(percentile(samples, 0.5));
  }
  console.log(`\nMemory in each of ten runs, MiB: ${levels.join(", ")}`);
  printRatio("The last against the first", levels.at(-1), levels[0]);
}

export async function browser(lab: Lab): Promise<void> {
  const { url, population } = await lab.startSite(await lab.createDatabase(), 1_000);
  const blank = lab.keep(await startBlankApp());
  const seen = await measureInBrowser({ starter: url, blank: blank.url }, population);
  const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;
  console.log(
    `\nJavaScript, gzipped: login page ${kB(seen.loginBytes)}, blank page ${kB(seen.blankBytes)}`,
  );
  console.log(`From "Sign in" to the dashboard: ${seen.signInMs.toFixed(0)} ms`);
  console.log(`The key derivation alone: ${seen.derivationMs.toFixed(0)} ms`);
}

export async function trips(lab: Lab): Promise<void> {
  const relay = lab.keep(await startRelay(await lab.createDatabase()));
  const { works } = await lab.startSite(relay.url, 1_000);
  console.log("\nDatabase round trips:");
  for (const kind of KINDS)
    console.log(`${TITLES[kind]}: ${await relay.countRoundTrips(works[kind])}`);
}
