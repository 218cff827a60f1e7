// Stands in for `next/headers`, for tests that call a guard outside Next.js:
//   vi.mock("next/headers", () => import("@/test/support/in-request"));
let token: string | undefined;

/** The requests from here on carry this sign-in's cookie, or none. */
export function actAs(signedIn: { token: string } | null) {
  token = signedIn?.token;
}

export const headers = async () =>
  new Headers({ host: "example.com", cookie: `authjs.session-token=${token}` });

export const cookies = async () => ({
  get: () => token && { value: token },
  set: (_name: string, value: string) => void (token = value),
});
