// Each authority's state, for `ecp authorities list`, `doctor` and the admin page.
import "server-only";
import { X509Certificate } from "node:crypto";
import { addSeconds, isBefore, SECONDS_PER_DAY } from "@/lib/protocol/time";

export interface AuthorityState {
  name: string;
  /** "FAIL" if its people cannot sign in, or only thanks to a grace period. */
  verdict: "ok" | "warn" | "FAIL";
  problems: string[];
  facts: Record<string, string>;
}

interface Row {
  name: string;
  certificate: string;
  identity_field: string;
  policies: string[];
  crl_urls: string[];
  ocsp_urls: string[];
  refreshed_at: string | null;
  list_problems: string[];
  responder_problem: string | null;
  accounts: number;
  lists: { issuer: string; base_number: string | null; next_update: string; entry_count: number }[];
}

// In JSON, so that Prisma's client and the doctor's own connection give the same values.
const STATES = `
  SELECT to_jsonb(a) || jsonb_build_object(
    'accounts', (SELECT count(*) FROM verified_identities WHERE authority = a.name),
    'lists', ARRAY(
      SELECT to_jsonb(l) FROM revocation_lists l WHERE authority = a.name AND state = 'live'
      ORDER BY issuer, base_number NULLS FIRST, id)) AS authority
  FROM certificate_authorities a ORDER BY name`;

const NOTICE_DAYS = 30;

export async function readStates(
  query: (sql: string) => Promise<{ authority: Row }[]>,
  now: Date,
): Promise<AuthorityState[]> {
  return (await query(STATES)).map(({ authority }) => describe(authority, now));
}

function describe(row: Row, now: Date): AuthorityState {
  const { subject = "", validTo, fingerprint256 } = new X509Certificate(row.certificate);
  const end = new Date(validTo);
  const lists = row.lists.map((list) => ({
    title: `${list.base_number === null ? "list" : "delta list"} of ${list.issuer}`,
    count: list.entry_count.toLocaleString("en"),
    end: new Date(`${list.next_update}Z`),
  }));
  const checks = [...row.crl_urls, ...row.ocsp_urls.map((url) => `${url} (OCSP)`)];

  const failures = [
    !isBefore(now, end) && `Its certificate expired on ${format(end)}.`,
    ...lists.map((it) => !isBefore(now, it.end) && `The ${it.title} ran out on ${format(it.end)}.`),
    row.crl_urls.length > 0 && lists.length === 0 && "No list has been loaded.",
    row.responder_problem && `The last OCSP request failed. ${row.responder_problem}`,
  ].filter((it) => typeof it === "string");
  const endsSoon = isBefore(now, end) && end < addSeconds(now, NOTICE_DAYS * SECONDS_PER_DAY);
  const warnings = [
    ...row.list_problems,
    ...(endsSoon ? [`Its certificate ends on ${format(end)}.`] : []),
  ];

  return {
    name: row.name,
    verdict: failures.length > 0 ? "FAIL" : warnings.length > 0 ? "warn" : "ok",
    problems: [...failures, ...warnings],
    facts: {
      Subject: subject.replaceAll("\n", ", ").replace(/\p{Cc}/gu, "\ufffd"),
      Fingerprint: fingerprint256,
      "Valid until": format(end),
      Identity: row.identity_field,
      ...(row.policies.length > 0 && { Policies: row.policies.join(", ") }),
      Accounts: `${row.accounts}`,
      Revocation: checks.join(", ") || "Not checked",
      ...(lists.length > 0 && {
        Lists: lists
          .map((it) => `${it.title}: ${it.count} revoked, until ${format(it.end)}`)
          .join("; "),
        "Last tried": row.refreshed_at ? format(new Date(`${row.refreshed_at}Z`)) : "Never",
      }),
    },
  };
}

function format(time: Date): string {
  return `${time.toJSON()?.slice(0, 16).replace("T", " ")} UTC`;
}
