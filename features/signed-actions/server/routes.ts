import { z } from "zod";
import type { Receipt } from "@/lib/keys/receipt";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { id, parse } from "@/lib/protocol/schemas";
import { protectedRoute } from "@/lib/server/guards";
import { attachment, PEM_TYPE } from "@/lib/server/http/attachment";
import { findOwnReceipt } from "./receipts";

const PARTS = [
  "text",
  "signature",
  "certificate",
  "public_key",
  "client_data",
  "authenticator_data",
] as const;
const BINARY = "application/octet-stream";

const query = z.object({ id, file: z.enum(PARTS).optional() });

/** The whole receipt as JSON, or one of the files that OpenSSL takes. */
export const download = protectedRoute<RouteContext<"/ecp/receipts/[id]">>(
  async ({ nextUrl }, session, { params }) => {
    const asked = parse(query, { ...Object.fromEntries(nextUrl.searchParams), ...(await params) });
    const receipt = await findOwnReceipt(session, asked.id);
    if (!asked.file) {
      const json = JSON.stringify(receipt, null, 2);
      return attachment(json, `receipt-${asked.id}.json`, "application/json");
    }
    const part = partsOf(receipt)[asked.file];
    if (!part) throw new ECPAuthError("not_found", phrase("signing.noSuchPart"));
    return attachment(...part);
  },
  { signedOutStatus: 403 },
);

function partsOf(
  receipt: Receipt,
): Partial<Record<(typeof PARTS)[number], Parameters<typeof attachment>>> {
  return {
    text: [receipt.text, "action.txt", "text/plain; charset=utf-8"],
    signature: [Buffer.from(receipt.signature, "hex"), "action.sig", BINARY],
    ...(receipt.version === 3
      ? {
          public_key: [receipt.public_key, "public_key.pem", PEM_TYPE],
          client_data: [Buffer.from(receipt.client_data, "base64url"), "client_data.json", BINARY],
          authenticator_data: [
            Buffer.from(receipt.authenticator_data, "base64url"),
            "authenticator_data.bin",
            BINARY,
          ],
        }
      : { certificate: [receipt.certificate, "signer.pem", PEM_TYPE] }),
  };
}
