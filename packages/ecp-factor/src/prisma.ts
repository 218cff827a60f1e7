import { storable } from "./server/storable";
import type { Store, StoredKey, StoredNonce, StoredState } from "./server/store";

type Count = PromiseLike<{ count: number }>;
type Expired = { expiresAt: { lte: Date } };
type KeyRow = StoredKey & { userId: string };
type OfUser = { where: { userId: string } };

/** What the store needs of a Prisma client whose schema has `models.prisma`. */
export interface FactorClient {
  ecpKey: {
    findUnique(query: OfUser): PromiseLike<KeyRow | null>;
    create(query: { data: KeyRow }): PromiseLike<unknown>;
    upsert(query: OfUser & { create: KeyRow; update: StoredKey }): PromiseLike<unknown>;
    deleteMany(query: OfUser): Count;
  };
  ecpNonce: {
    create(query: { data: StoredNonce & { id: bigint } }): PromiseLike<unknown>;
    findUnique(query: { where: { id: bigint } }): PromiseLike<StoredNonce | null>;
    deleteMany(query: { where: { id: bigint } | Expired }): Count;
  };
  ecpRateLimit: {
    upsert(query: {
      where: { bucket: string };
      create: { bucket: string; count: number; expiresAt: Date };
      update: { count: { increment: number } };
    }): PromiseLike<{ count: number; expiresAt: Date }>;
    deleteMany(query: { where: Expired & { bucket?: string } }): Count;
  };
}

/** What a client has besides, if its schema has `life-cycle.prisma`. */
interface StateClient {
  ecpState: {
    findUnique(query: OfUser): PromiseLike<StoredState | null>;
    createMany(query: { data: StoredState[]; skipDuplicates: true }): Count;
    updateMany(query: { where: { userId: string; version: number }; data: StoredState }): Count;
  };
  $transaction(run: (client: FactorClient & StateClient) => Promise<boolean>): Promise<boolean>;
}

export function prismaStore(prisma: FactorClient): Store {
  const { ecpKey, ecpNonce, ecpRateLimit } = prisma;
  if (!ecpKey || !ecpNonce || !ecpRateLimit) {
    throw new Error("Add ecp-factor's models.prisma to your schema, and run `prisma generate`.");
  }
  return {
    ...(hasStates(prisma) && stateMethods(prisma)),

    async countRequest(name, { now, expiresAt }) {
      const bucket = storable(name);
      await ecpRateLimit.deleteMany({ where: { bucket, expiresAt: { lte: now } } });
      // Prisma makes this one INSERT … ON CONFLICT, so each request gets a count of its own.
      return ecpRateLimit.upsert({
        where: { bucket },
        create: { bucket, count: 1, expiresAt },
        update: { count: { increment: 1 } },
      });
    },

    async addNonce(id, nonce) {
      await ecpNonce.create({ data: { ...nonce, id: BigInt(id) } });
    },

    async takeNonce(id) {
      const where = { id: BigInt(id) };
      const found = await ecpNonce.findUnique({ where });
      return found && (await ecpNonce.deleteMany({ where })).count === 1 ? found : null;
    },

    async findKey(id) {
      const row = await ecpKey.findUnique({ where: { userId: storable(id) } });
      if (!row) return null;
      const { fingerprint, spki, certificate, notBefore, notAfter } = row;
      return { fingerprint, spki, certificate, notBefore, notAfter };
    },

    async saveKey(id, key, { replace }) {
      const where = { userId: storable(id) };
      const row = { ...key, ...where };
      try {
        if (replace) await ecpKey.upsert({ where, create: row, update: key });
        else await ecpKey.create({ data: row });
        return true;
      } catch (error) {
        if (isUniqueClash(error)) return false;
        throw error;
      }
    },

    async removeKey(id) {
      return (await ecpKey.deleteMany({ where: { userId: storable(id) } })).count > 0;
    },

    async removeExpired(now) {
      const where = { expiresAt: { lte: now } };
      const nonces = await ecpNonce.deleteMany({ where });
      return nonces.count + (await ecpRateLimit.deleteMany({ where })).count;
    },
  };
}

function stateMethods(prisma: FactorClient & StateClient): Pick<Store, "findState" | "saveState"> {
  return {
    async findState(id) {
      const row = await prisma.ecpState.findUnique({ where: { userId: storable(id) } });
      return row && { text: row.text, version: row.version };
    },

    saveState(id, state, key) {
      const where = { userId: storable(id) };
      return prisma.$transaction(async ({ ecpState, ecpKey }) => {
        const version = state.version - 1;
        const { count } = version
          ? await ecpState.updateMany({ where: { ...where, version }, data: state })
          : await ecpState.createMany({ data: [{ ...where, ...state }], skipDuplicates: true });
        if (count === 0) return false;
        if (key) await ecpKey.upsert({ where, create: { ...key, ...where }, update: key });
        else await ecpKey.deleteMany({ where });
        return true;
      });
    },
  };
}

function hasStates(prisma: FactorClient): prisma is FactorClient & StateClient {
  return Boolean((prisma as Partial<StateClient>).ecpState);
}

function isUniqueClash(error: unknown): boolean {
  return error instanceof Error && "code" in error && error.code === "P2002";
}
