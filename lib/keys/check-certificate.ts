import { CertificateExpiredError, InvalidCertificateError } from "../protocol/errors";
import { phrase } from "../protocol/words";
import { wholeSecond } from "../protocol/time";
import { foldUsername } from "../protocol/username";
import type { Certificate } from "./read-certificate";

/** Both ends belong to the window (RFC 5280, 4.1.2.5). */
export function checkValidity(window: { notBefore: Date; notAfter: Date }, now: Date): void {
  // Every comparison with an Invalid Date is false, which below would mean "valid".
  if (![window.notBefore, window.notAfter, now].every(isReadable)) {
    throw new CertificateExpiredError(phrase("certificates.unreadableDates"));
  }
  if (now < window.notBefore) {
    const sentence = phrase("certificates.startsOn", { time: window.notBefore });
    throw new CertificateExpiredError(sentence, "certificate_not_yet_valid");
  }
  if (wholeSecond(now) > window.notAfter) {
    throw new CertificateExpiredError(phrase("certificates.endedOn", { time: window.notAfter }));
  }
}

/**
 * What a certificate must meet to join an account. No issuer is trusted, so none is checked, and
 * a name only guards against mix-ups: no account is ever looked up by it.
 */
export function checkCertificate(
  certificate: Certificate,
  expected: { username: string; now: Date },
): void {
  checkValidity(certificate, expected.now);
  const { commonName, otherNames, allowsSigning } = certificate;
  const username = foldUsername(expected.username);
  if (![commonName, ...otherNames].some((name) => name && foldUsername(name) === username)) {
    const others = otherNames.slice(0, 3).map(quote).join(", ");
    const name = commonName ? quote(commonName) : phrase("certificates.missing");
    throw new InvalidCertificateError([
      others
        ? phrase("certificates.commonNameAndOthers", { name, others })
        : phrase("certificates.commonName", { name }),
      phrase("certificates.mustBeUsername", { username: expected.username }),
    ]);
  }
  if (!allowsSigning) throw new InvalidCertificateError(phrase("certificates.forbidsSigning"));
}

function isReadable(time: unknown): boolean {
  return time instanceof Date && !Number.isNaN(time.getTime());
}

function quote(name: string): string {
  return `"${name.slice(0, 100).replace(/\p{Cc}/gu, "\ufffd")}"`;
}
