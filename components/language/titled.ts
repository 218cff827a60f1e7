import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import { translate, type MessageKey } from "@/lib/protocol/phrase";

/** A page's `generateMetadata`. */
export function titled(key: MessageKey): () => Promise<Metadata> {
  return async () => ({ title: translate({ key }, await getTranslations()) });
}
