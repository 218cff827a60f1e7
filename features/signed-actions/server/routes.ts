import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { id, parse } from "@/lib/protocol/schemas";
import { protectedRoute } from "@/lib/server/guards";
import { attachment, PEM_TYPE } from "@/lib/server/http/route";
import { findOwnReceipt } from "./receipts";

/** The files that OpenSSL takes: each one's name, its type, and how the receipt writes it. */
const PARTS = {
  text: ["action.txt", "text/plain; charset=utf-8", "utf8"],
  signature: ["action.sig", "application/octet-stream", "hex"],
  certificate: ["signer.pem", PEM_TYPE, "utf8"],
  public_key: ["public_key.pem", PEM_TYPE, "utf8"],
  client_data: ["client_data.json", "application/octet-stream", "base64url"],
  authenticator_data: ["authenticator_data.bin", "application/octet-stream", "base64url"],
} as const;
type Part = keyof typeof PARTS;

const query = z.object({ id, file: z.enum(Object.keys(PARTS) as Part[]).optional() });

/** The whole receipt as JSON, or one of the files that OpenSSL takes. */
export const download = protectedRoute<RouteContext<"/ecp/receipts/[id]">>(
  async ({ nextUrl }, session, { params }) => {
    const asked = parse(query, { ...Object.fromEntries(nextUrl.searchParams), ...(await params) });
    const receipt = await findOwnReceipt(session, asked.id);
    if (!asked.file) {
      const json = JSON.stringify(receipt, null, 2);
      return attachment(json, `receipt-${asked.id}.json`, "application/json");
    }
    const part = (receipt as Partial<Record<Part, string>>)[asked.file];
    if (!part) throw new ECPAuthError("not_found", phrase("signing.noSuchPart"));
    const [name, type, encoding] = PARTS[asked.file];
    return attachment(Buffer.from(part, encoding), name, type);
  },
  { signedOutStatus: 403 },
);
