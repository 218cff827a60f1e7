/** Yours to fill in: a field named `profile.NAME` for each in `lib/server/on-register.ts`. */
export function ProfileFields(): React.ReactNode {
  return null;
}
