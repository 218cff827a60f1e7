export { speak as setPageLanguage } from "@/lib/protocol/phrase";

/** @deprecated Every page has the whole catalogue. */
export async function learnRefusals(): Promise<void> {}
