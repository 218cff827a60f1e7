// RFC 5280, 4.2.1.10. A constraint binds only names of its own form.
import { fromHex } from "@/lib/keys/bytes";
import { phrase } from "@/lib/protocol/phrase";
import * as der from "./der-reader";
import * as naming from "./distinguished-name";
import { itemsOf } from "./extensions";
import { OID } from "./oids";
import type { PathCertificate } from "./path-certificate";
import { damage, Fault, unsupported } from "./refusals";

const HOST = String.raw`((?:[\w*-]+\.)*[a-z][\w-]*)`;
const DNS_NAME = new RegExp(`^${HOST}$`, "i");
const HOST_BASE = /^(\.?[\w-]+(\.[\w-]+)*)?$/;
const MAILBOX = new RegExp(String.raw`^[^@"\\\0- ]+@${HOST}$`, "i");
const URI = new RegExp(
  String.raw`^[a-z][\w+.-]*://(?:[\w.:%-]*@)?${HOST}(?::\d*)?(?:[/?#]|$)`,
  "i",
);

const IS_WITHIN: Partial<Record<string, (name: string, base: string) => boolean>> = {
  directory: (name, base) => {
    if (name.startsWith(base)) return true;
    if (hidesText(name, base) || hidesText(base, name)) throw malformed();
    return false;
  },
  DNS: (name, base) => {
    const host = hostOf(name, DNS_NAME);
    return isHostWithin(host, base) || host.endsWith(`.${base.toLowerCase()}`);
  },
  URI: (name, base) => isHostWithin(hostOf(name, URI), base),
  "e-mail": (name, base) => {
    const host = hostOf(name, MAILBOX);
    // Identifiers ignore case, so an excluded mailbox must too.
    if (MAILBOX.test(base)) return name.toLowerCase() === base.toLowerCase();
    return isHostWithin(host, base.replace(/^@/, ""));
  },
  // The base is an address and its mask.
  IP: (name, base) => {
    if (![8, 32].includes(name.length) || ![16, 64].includes(base.length)) throw damage();
    if (base.length !== 2 * name.length) return false;
    const difference = BigInt(`0x${name}`) ^ BigInt(`0x${base.slice(0, name.length)}`);
    return (difference & BigInt(`0x${base.slice(name.length)}`)) === 0n;
  },
};

export function checkNameConstraints(certificate: PathCertificate, issuer: PathCertificate): void {
  const fields = itemsOf(issuer.extensions, OID.nameConstraints);
  if (fields.length === 0) return;
  const permitted = readSubtrees(der.take(fields, der.constructed(0)));
  const excluded = readSubtrees(der.take(fields, der.constructed(1)));
  if (fields.length > 0) throw damage();

  for (const { form, value } of namesOf(certificate)) {
    const isOfForm = (base: naming.GeneralName): boolean => base.form === form;
    const covers = (base: naming.GeneralName): boolean => {
      const isWithin = IS_WITHIN[form];
      if (!isWithin) throw unsupported(phrase("paths.constraintForm", { form }));
      return isWithin(value, base.value);
    };
    const isPermitted = !permitted.some(isOfForm) || permitted.filter(isOfForm).some(covers);
    if (!isPermitted || excluded.filter(isOfForm).some(covers)) {
      throw new Fault(phrase("paths.breaksConstraints", { issuer: issuer.subject, form }));
    }
  }
}

function readSubtrees(list: der.Element | undefined): naming.GeneralName[] {
  if (list?.content.length === 0) throw damage();
  return (list ? der.children(list, list.tag) : []).map((subtree) => {
    const [base, distance] = der.children(subtree);
    if (distance) throw unsupported(phrase("paths.constraintRange"));
    return naming.readGeneralName(base);
  });
}

/** The subject's address counts even beside a subjectAltName, since it may become the identity. */
function namesOf({ subjectName, altNames }: PathCertificate): naming.GeneralName[] {
  const mailboxes = [
    ...naming.valuesOf(subjectName, OID.emailAddress),
    // RFC 8398, section 6
    ...altNames
      .filter(({ form }) => form === `otherName ${OID.smtpUtf8Mailbox}`)
      .map(({ value }) => der.decode(fromHex(value))),
  ];
  return [
    ...(subjectName.length > 0 ? [naming.directoryName(subjectName)] : []),
    ...mailboxes.map((mailbox) => ({ form: "e-mail", value: naming.textOf(mailbox) ?? "" })),
    ...altNames,
  ];
}

/** A name that cannot be read is refused: it would slip past every exclusion. */
function hostOf(name: string, pattern: RegExp): string {
  const host = pattern.exec(name)?.[1];
  if (!host) throw malformed();
  return host.toLowerCase();
}

/** "example.com" is that host alone, ".example.com" all below it, and "" every host. */
function isHostWithin(host: string, base: string): boolean {
  if (!HOST_BASE.test(base)) throw malformed();
  const folded = base.toLowerCase();
  return base === "" || base.startsWith(".") ? host.endsWith(folded) : host === folded;
}

/** Whether one name has a value that is no text, for an attribute where the other has text. */
function hidesText(name: string, other: string): boolean {
  return [...name.matchAll(/[[,]"([\d.]+)#/g)].some(([, type]) => other.includes(`"${type}=`));
}

function malformed(): Fault {
  return new Fault(phrase("paths.malformedName"));
}
