// Each authority's state, for `ecp authorities list`, `doctor` and the admin page.
import "server-only";
import { X509Certificate } from "node:crypto";
import { phrase, translate, type Phrase, type Translator, type Words } from "@/lib/protocol/phrase";
import { addSeconds, isBefore, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { toDisplay } from "../pki/refusals";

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
  intermediates: string[];
  identity_field: string;
  policies: string[];
  crl_urls: string[];
  ocsp_urls: string[];
  refreshed_at: string | null;
  list_problems: string[];
  responder_problem: string | null;
  uncovered_serial: string | null;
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
  t?: Translator,
): Promise<AuthorityState[]> {
  return (await query(STATES)).map(({ authority }) =>
    describe(authority, now, (words) => translate(words, t)),
  );
}

function readTrusted(pem: string): { name: string; time: Date; fingerprint: string } {
  const { subject = "", validTo, fingerprint256: fingerprint } = new X509Certificate(pem);
  return { name: toDisplay(subject.replaceAll("\n", ", ")), time: new Date(validTo), fingerprint };
}

function describe(row: Row, now: Date, say: (words: Words) => string): AuthorityState {
  const { name: subject, time: end, fingerprint } = readTrusted(row.certificate);
  const lists = row.lists.map((list) => ({
    list: phrase(list.base_number === null ? "authorities.list" : "authorities.deltaList", {
      issuer: list.issuer,
    }),
    count: list.entry_count,
    time: new Date(`${list.next_update}Z`),
  }));
  const checks = [...row.crl_urls, ...row.ocsp_urls.map((url) => `${url} (OCSP)`)];

  const failures = [
    !isBefore(now, end) && phrase("authorities.expired", { time: end }),
    ...lists.map((it) => !isBefore(now, it.time) && phrase("authorities.listExpired", it)),
    row.crl_urls.length > 0 && lists.length === 0 && phrase("authorities.noList"),
    row.responder_problem !== null &&
      phrase("authorities.responderFailed", { cause: row.responder_problem }),
  ].filter((it) => it !== false);
  const ending = [...(isBefore(now, end) ? [row.certificate] : []), ...row.intermediates]
    .map(readTrusted)
    .filter(({ time }) => time < addSeconds(now, NOTICE_DAYS * SECONDS_PER_DAY));
  const serial = row.uncovered_serial;
  const warnings = [
    ...row.list_problems,
    ...ending.map((it) => phrase("authorities.expiring", it)),
    ...(serial ? [phrase("authorities.uncovered", { serial })] : []),
  ];
  const tried =
    row.refreshed_at && phrase("authorities.moment", { time: new Date(`${row.refreshed_at}Z`) });

  const listStates = lists.map((it) => say(phrase("authorities.listState", it)));
  const facts: [Phrase, Words][] = [
    [phrase("certificate.subject"), subject],
    [phrase("authorities.fingerprint"), fingerprint],
    [phrase("certificate.validUntil"), phrase("authorities.moment", { time: end })],
    [phrase("authorities.identity"), row.identity_field],
    [phrase("authorities.policies"), row.policies.join(", ")],
    [phrase("authorities.accounts"), `${row.accounts}`],
    [phrase("authorities.revocation"), checks.join(", ") || phrase("authorities.notChecked")],
    [phrase("authorities.lists"), listStates.join("; ")],
    [phrase("authorities.lastTried"), lists.length > 0 ? (tried ?? phrase("keys.never")) : ""],
  ];
  return {
    name: row.name,
    verdict: failures.length > 0 ? "FAIL" : warnings.length > 0 ? "warn" : "ok",
    problems: [...failures, ...warnings].map(say),
    facts: Object.fromEntries(
      facts.filter(([, value]) => value).map(([label, value]) => [say(label), say(value)]),
    ),
  };
}
