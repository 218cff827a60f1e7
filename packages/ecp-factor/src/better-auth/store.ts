// A store on better-auth's own adapter. Nonces are among its verification values.
import { getCurrentAdapter, type AuthContext, type BetterAuthPlugin } from "better-auth";
import type { KeyStore, Store, StoredKey } from "../server/store";

export const schema = {
  ecpKey: {
    fields: {
      userId: {
        type: "string",
        required: true,
        unique: true,
        references: { model: "user", field: "id", onDelete: "cascade" },
      },
      /** In JSON. After a reset there is none, and the state stays. */
      key: { type: "string", required: false },
      state: { type: "string", required: true },
      version: { type: "number", required: true },
    },
  },
  session: { fields: { ecpStamp: { type: "string", required: false, input: false } } },
} satisfies BetterAuthPlugin["schema"];

interface Row {
  key?: string | null;
  state: string;
  version: number;
}

export type Adapters = Pick<AuthContext, "adapter" | "internalAdapter">;

const model = "ecpKey";

export function storeOf({
  adapter,
  internalAdapter,
}: Adapters): KeyStore & Pick<Store, "addNonce"> {
  async function findRow(userId: string): Promise<Row | null> {
    // A sign-up makes its session within a transaction.
    const current = await getCurrentAdapter(adapter);
    return current.findOne<Row>({ model, where: [{ field: "userId", value: userId }] });
  }

  return {
    async addNonce(id, { nonce: value, expiresAt }) {
      await internalAdapter.createVerificationValue({
        identifier: `ecp-nonce-${id}`,
        value,
        expiresAt,
      });
    },

    async takeNonce(id) {
      const found = await internalAdapter.consumeVerificationValue(`ecp-nonce-${id}`);
      return found && { nonce: found.value, expiresAt: found.expiresAt };
    },

    async findKey(userId) {
      const text = (await findRow(userId))?.key;
      return text ? readKey(text) : null;
    },

    async findState(userId) {
      const row = await findRow(userId);
      return row && { text: row.state, version: row.version };
    },

    async saveState(userId, { text, version }, key) {
      const update: Row = { key: key && writeKey(key), state: text, version };
      if (version > 1) {
        const where = [
          { field: "userId", value: userId },
          { field: "version", value: version - 1 },
        ];
        return (await adapter.updateMany({ model, where, update })) > 0;
      }
      try {
        await adapter.create({ model, data: { userId, ...update } });
        return true;
      } catch (error) {
        // Each database names a clash in its own way.
        if (await findRow(userId)) return false;
        throw error;
      }
    },
  };
}

function writeKey(key: StoredKey): string {
  return JSON.stringify({ ...key, spki: Buffer.from(key.spki).toString("base64") });
}

function readKey(text: string): StoredKey {
  const key: Record<keyof StoredKey, string> = JSON.parse(text);
  const spki = new Uint8Array(Buffer.from(key.spki, "base64"));
  return { ...key, spki, notBefore: new Date(key.notBefore), notAfter: new Date(key.notAfter) };
}
