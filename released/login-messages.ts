import type { Messages } from "next-intl";

/** @deprecated The login page has the whole catalogue, as every page does. */
export const loginMessages = (messages: Messages): Messages => messages;
