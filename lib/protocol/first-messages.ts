// A page is given its own language, so in its script `withEcp` puts `no-messages.ts` in this place.
import type { Messages } from "next-intl";
import english from "@/lib/protocol/english";

export const firstMessages: Messages | undefined = english;
