// How a key with an authority's certificate comes to an account.
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Identity } from "@/lib/protocol/identity";
import { database, type Queries } from "@/lib/server/database";
import type { Prisma } from "@/lib/server/generated/client";
import type { Vouched } from "@/lib/server/keys/enrolment";
import type { PathCertificate } from "../pki/path-certificate";
import { describeLinks, type Link } from "../pki/scopes";
import { firstThatPasses } from "../pki/validate-path";
import { assess, NEVER } from "./assess";
import type { FoundPath } from "./find-path";
import { keepCertificates } from "./memory";
import { askResponders } from "./responders";
import { linksOf, lockAuthority, noteCoverage, requireGood } from "./standing";

export async function vouchFor(found: FoundPath, now: Date): Promise<Vouched> {
  const { authority, holder } = found;
  const identity = { authority: authority.name, id: holder.id, name: holder.name };
  const { path, links } = await chooseUnrevoked(found, now);
  const issuers = path.slice(1);

  async function bind(queries: Queries, userId: string, keyId: string): Promise<void> {
    // A list may have come since, or the name have gone to another authority.
    const locked = await lockAuthority(queries, authority.name);
    if (+locked.createdAt !== +authority.createdAt) throw new ECPAuthError("untrusted_certificate");
    const old = await queries.issuedKey.findUnique({ where: { keyId } });
    const oldLinks = old ? linksOf(old) : [];
    const judge = await assess(queries, locked, [...links, ...oldLinks], now);
    const verdict = judge(links);
    requireGood(verdict, now);
    await bindIdentity(queries, userId, identity);

    // A passkey that died with one certificate does not come back with the key's next.
    const isSame = oldLinks.map(({ id }) => id).join() === links.map(({ id }) => id).join();
    if (old && !isSame && (old.standing === "removed" || judge(oldLinks).standing !== "good")) {
      await queries.key.updateMany({ where: { sponsorId: keyId }, data: { sponsorId: null } });
    }

    const issued = {
      authority: identity.authority,
      identifier: identity.id,
      holder: identity.name,
      chain: issuers.map(({ pem }) => pem).join(""),
      links: links as unknown as Prisma.JsonArray,
      standing: verdict.standing,
      checkAt: verdict.checkAt,
    };
    await queries.issuedKey.upsert({
      where: { keyId },
      create: { keyId, ...issued },
      update: issued,
    });
  }

  return { identity, notAfter: new Date(Math.min(...path.map((it) => +it.notAfter))), bind };
}

/** All paths are looked at first, since one may tell that a key of another has leaked. */
async function chooseUnrevoked(
  { authority, fingerprint, path, others }: FoundPath,
  now: Date,
): Promise<{ path: PathCertificate[]; links: Link[] }> {
  const choices = await Promise.all(
    [path, ...others].map(async (path) => ({ path, links: await describeLinks(path) })),
  );
  for (const { path, links } of choices) await keepCertificates(path, links, fingerprint);
  const all = choices.flatMap(({ links }) => links);
  await askResponders(authority, all, now);
  const judge = await assess(database(), authority, all, now);
  const best = choices.find(({ links }) => judge(links).currentUntil > NEVER) ?? choices[0]!;
  await noteCoverage(authority, path[0]?.serial, judge(best.links));
  return firstThatPasses(choices, ({ links }) => requireGood(judge(links), now));
}

/** One account for each person, and for each account one person from each authority. */
async function bindIdentity(queries: Queries, userId: string, identity: Identity): Promise<void> {
  const { authority, id: identifier } = identity;
  await queries.verifiedIdentity.createMany({
    data: { authority, identifier, userId },
    skipDuplicates: true,
  });
  const bound = await queries.verifiedIdentity.findFirst({ where: { authority, userId } });
  if (!bound) throw new ECPAuthError("identity_taken");
  if (bound.identifier !== identifier) throw new ECPAuthError("identity_mismatch");
}
