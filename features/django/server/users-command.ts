import "server-only";

/** A command for the operator to paste. The name must be a valid username. */
export function usersCommand(verb: "reset" | "disable", username: string): string {
  // A leading hyphen would read as an option, and an apostrophe as the shell's quote.
  const name = username.includes("'") ? `"${username}"` : username;
  return `npm run ecp -- users ${verb} ${username.startsWith("-") ? "-- " : ""}${name}`;
}
