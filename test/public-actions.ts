/**
 * The server actions that are meant for anyone, as "app/contact/actions.ts#sendAction", or as a
 * file alone for all of its actions. Every other action must refuse a stranger.
 */
export const PUBLIC_ACTIONS: string[] = [];
