// How a key with an authority's certificate comes to an account.
import "server-only";
import { describeLinks } from "@/lib/keys/pki/describe-link";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Identity } from "@/lib/protocol/identity";
import { database, type Queries } from "../database";
import type { Prisma } from "../generated/client";
import type { Vouched } from "../trust";
import { assess } from "./assess";
import type { FoundPath } from "./find-path";
import { askResponders } from "./responders";
import { lockAuthority, requireGood } from "./standing";

export async function vouchFor(
  { authority, path, holder }: FoundPath,
  now: Date,
): Promise<Vouched> {
  const identity = { authority: authority.name, id: holder.id, name: holder.name };
  const links = await describeLinks(path);
  await askResponders(authority, links, now);
  requireGood((await assess(database(), authority, links, now))(links), now);

  async function bind(queries: Queries, userId: string, keyId: string): Promise<void> {
    // A list may have come since, or the name have gone to another authority.
    const locked = await lockAuthority(queries, authority.name);
    if (+locked.createdAt !== +authority.createdAt) throw new ECPAuthError("untrusted_certificate");
    const verdict = (await assess(queries, locked, links, now))(links);
    requireGood(verdict, now);
    await bindIdentity(queries, userId, identity);

    const issued = {
      authority: identity.authority,
      identifier: identity.id,
      holder: identity.name,
      chain: path
        .slice(1)
        .map(({ pem }) => pem)
        .join(""),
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
