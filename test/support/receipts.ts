import { withConnection } from "../../scripts/database/connect";
import type { TestUser } from "./client";

/** Stores a receipt that the user's key has signed, whichever signed actions the app has. */
export async function addReceipt(databaseUrl: string, { id, username, key, client }: TestUser) {
  const [action, time] = ["Pay", new Date()];
  const text = `Signed action
Origin: ${client.url}
User: ${username}
Action: ${action}
Details:
  payee: "Zoë"
Time: ${time.toISOString()}
Nonce: ${"5a".repeat(32)}
`;
  const { rows } = await withConnection(databaseUrl, (database) =>
    database.query(
      `INSERT INTO receipts (user_id, action, text, signature, certificate, created_at)
      VALUES ($1, $2, $3, $4, $5, $6) RETURNING id`,
      [id, action, text, key.sign(text), key.certificate, time.toISOString()],
    ),
  );
  return { receiptId: rows[0].id as string, text };
}
