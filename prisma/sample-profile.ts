/**
 * Yours to fill in: a value for each field in `lib/server/on-register.ts`, as the form would send
 * it. The seed and the tests give these to every account that they make. `unique` is a new word
 * each time, for a field such as an e-mail address.
 */
export const sampleProfile: (unique: string) => Record<string, string> = () => ({});
