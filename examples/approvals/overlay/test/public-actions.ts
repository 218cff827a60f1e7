export const PUBLIC_ACTIONS: string[] = ["app/pricing/actions.ts#quoteAction"];
