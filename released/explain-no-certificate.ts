import { whyNoCertificate } from "@/lib/keys/formats/find-certificate";
import type { Part } from "@/lib/keys/formats/part";
import { translate } from "@/lib/protocol/phrase";

export * from "@/lib/keys/formats/find-certificate";

export const DAMAGED_CERTIFICATE = "That certificate is damaged or cut off. Use another copy.";

export function explainNoCertificate(parts: Part[]): string {
  return translate(whyNoCertificate(parts));
}
