import { ECPAuthError } from "./errors";
import { phrase, type Phrase } from "./words";
import { withoutAllowedJoiners } from "./username-joiners";

const MAX_LENGTH = 64;
// Marks count as part of a letter, which scripts such as Devanagari need.
const FORBIDDEN = /^\p{M}|[^\p{L}\p{M}\p{Nd}@.+_'-]|\p{Default_Ignorable_Code_Point}/u;

/** The name as it is stored and shown. */
export function parseUsername(typed: string): string {
  const username = normalise(typed);
  const { length } = Array.from(username);
  if (length === 0 || length > MAX_LENGTH) throw new ECPAuthError("invalid_username");
  const [forbidden] = FORBIDDEN.exec(withoutAllowedJoiners(username)) ?? [];
  if (forbidden) {
    // NFKC may have made it out of another character, and the user knows only that one.
    const source = Array.from(typed).find((each) => each.normalize("NFKC").includes(forbidden));
    const character = describe(source ?? forbidden);
    throw new ECPAuthError("invalid_username", phrase("rules.username", { character }));
  }
  return username;
}

/**
 * The form in which names are compared: NFKC and Unicode case folding. JavaScript has no folding
 * function; lower, upper, lower makes the same classes (ẞ ß ss, Σ σ ς), except for the dotless ı.
 * Joiners do not count: one that barely shows must not make a second account of the same name.
 */
export function foldUsername(typed: string): string {
  const fold = (letter: string): string =>
    letter === "ı" ? letter : letter.toLowerCase().toUpperCase().toLowerCase();
  return Array.from(withoutAllowedJoiners(normalise(typed)), fold)
    .join("")
    .normalize("NFKC");
}

/** Phones type an apostrophe as ’. */
function normalise(typed: string): string {
  return typed.trim().normalize("NFKC").replaceAll("’", "'");
}

/** Only a character that shows by itself is quoted: another could disturb a page or a terminal. */
function describe(character: string): Phrase {
  const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  if (/\p{Zs}/u.test(character)) return phrase("rules.space", { code });
  if (/\p{Join_Control}/u.test(character)) return phrase("rules.joiner", { code });
  if (/[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/u.test(character)) {
    return phrase("rules.invisible", { code });
  }
  return /\p{M}/u.test(character)
    ? phrase("rules.mark", { code })
    : phrase("rules.character", { character, code });
}
