/** The name and the colours of every page, title and icon. */
export const brand = {
  name: "next-ecp-auth",
  /** In English. Other languages have it in `messages/`, as `landing.tagline`. */
  tagline: "Sign in with a password and a key that only you hold.",
  /** An OKLCH hue, from which all shades follow: 25 red, 150 green, 195 teal, 265 blue, 305 violet. */
  hue: 265,
};
