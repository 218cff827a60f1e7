/** @deprecated Every page has the English catalogue. */
export const firstMessages = undefined;
