/** Stands in for `lib/protocol/first-messages.ts` in a page's script. */
export const firstMessages = undefined;
