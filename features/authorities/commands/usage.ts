import type { CommandSeams } from "@/scripts/commands/seams";

export const authorities: CommandSeams = {
  commands: {
    certificate: {
      load: () => import("./certificate"),
      usage: {
        "certificate verify FILE --trust CA": "Check an issued certificate's path, offline",
        "  [--chain FILE]… [--crl FILE]…": "With these intermediates and revocation lists",
        "  [--at TIME] [--policy OID]…": "At that time, and for one of these policies",
        "  [--identity FIELD]": "And print the identifier in that field",
      },
    },
    authorities: {
      needsDatabase: true,
      load: () => import("./authorities"),
      usage: {
        "authorities add NAME FILE --identity FIELD":
          "Trust a CA, with --crl, --ocsp or --no-revocation",
        "authorities list": "Show each authority's state",
        "authorities refresh [NAME]": "Fetch the lists, and ask the responders",
        "authorities remove NAME": "Stop trusting it, and end its keys' sign-ins",
        "authorities unbind NAME USERNAME": "Free an account of its identity",
      },
    },
  },
  async examine(client) {
    const { readStates } = await import("../server/state");
    const states = await readStates(async (sql) => (await client.query(sql)).rows, new Date());
    return states.map(({ name, verdict, problems, facts }) => [
      verdict,
      "Authority",
      `${name}: ${problems.join(" ") || `Revocation: ${facts.Revocation}.`}`,
    ]);
  },
  describeSigner: async (...args) => (await import("./receipt-signer")).describeSigner(...args),
};
