// RFC 6960. This may run during a sign-in, so it stays clear of @peculiar/x509.
import { type Bytes, fromHex, randomBytes, toHex } from "@/lib/keys/bytes";
import * as write from "@/lib/keys/formats/der";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import * as der from "./der-reader";
import { checkCritical, takeExtensions } from "./extensions";
import { CLOCK_SKEW_SECONDS, MAX_OCSP_ANSWER_BYTES, OCSP_DEFAULT_LIFETIME_SECONDS } from "./limits";
import { checkResponder } from "./ocsp-responder";
import { OID } from "./oids";
import { damage, Fault, formatTime, refusal, unsupported } from "./refusals";
import { type Entry, entryFor, severityOf } from "./revocation-status";
import type { Link } from "./scopes";
import { readSigned } from "./signed";

export interface OcspAnswer {
  status: "good" | "revoked" | "held";
  compromise?: Entry["compromise"];
  thisUpdate: Date;
  currentUntil: Date;
}

const ERRORS: Partial<Record<string, string>> = {
  1: "malformedRequest",
  2: "internalError",
  3: "tryLater",
  5: "sigRequired",
  6: "unauthorized",
};

/** `bare` is the same request without its nonce. */
export function createOcspRequest({ ocsp }: Link): Record<"body" | "bare" | "nonce", Bytes> {
  const nonce = randomBytes(32);
  const certId = write.sequence(
    write.sequence(write.oid(OID.sha1), write.NULL),
    write.octetString(fromHex(ocsp.issuerNameHash)),
    write.octetString(fromHex(ocsp.issuerKeyHash)),
    fromHex(ocsp.serialNumber),
  );
  const extension = write.sequence(
    write.oid(OID.ocspNonce),
    write.octetString(write.octetString(nonce)),
  );
  const requests = write.sequence(write.sequence(certId));
  const request = write.sequence(requests, write.explicit(2, write.sequence(extension)));
  return { body: write.sequence(request), bare: write.sequence(write.sequence(requests)), nonce };
}

/** Responders that sign ahead of time may answer a nonce so (RFC 5019, 2.2.1). */
export function refusesNonce(answer: Uint8Array): boolean {
  const error = answer.length === 5 && ERRORS[answer[4]!];
  return error === "unauthorized" || error === "malformedRequest";
}

/**
 * A verified answer about this link. "good" must also be current and for this request, which a
 * revocation or a hold need not be. All else is `revocation_unavailable`.
 */
export async function readOcspAnswer(
  bytes: Uint8Array,
  link: Link,
  nonce: Uint8Array,
  now: Date,
): Promise<OcspAnswer> {
  try {
    const envelope = readEnvelope(bytes);
    const signed = readSigned(envelope.splice(0, 3));
    const certificates = der.take(envelope, der.constructed(0));
    if (envelope.length > 0) throw damage();
    const responders = certificates ? der.children(der.unwrap(certificates, 0)) : [];
    await checkResponder(signed, responders, link, now);

    const fields = der.children(signed.data);
    const version = der.take(fields, der.constructed(0));
    if (version && der.integer(der.unwrap(version, 0)) !== 0n)
      throw unsupported("has a version above 1");
    // After the responder's name and the time of signing, which decide nothing.
    const [, , responses] = fields.splice(0, 3);
    const extensions = takeExtensions(fields, 1);
    checkCritical(extensions, [OID.ocspNonce]);
    const about = der.children(responses).filter((single) => isAbout(single, link));
    const [worst] = about
      .flatMap((response) => readRevocation(response, now) ?? [])
      .sort((a, b) => severityOf(b) - severityOf(a));
    if (worst) return worst;

    // Responders that sign ahead of time echo no nonce (RFC 5019, 4).
    const echo = extensions.find(({ id }) => id === OID.ocspNonce);
    if (echo && toHex(echo.value) !== toHex(write.octetString(nonce))) {
      throw new Fault("has another request's nonce");
    }

    const [response, another] = about;
    if (!response) throw new Fault("is about another certificate");
    if (another) throw new Fault("names the certificate twice");
    return readGood(response, now);
  } catch (fault) {
    throw refusal("revocation_unavailable", "The OCSP answer", fault);
  }
}

/** The fields of the BasicOCSPResponse inside (4.2.1). */
function readEnvelope(bytes: Uint8Array): der.Element[] {
  if (bytes.length > MAX_OCSP_ANSWER_BYTES) {
    throw new Fault(`is larger than ${MAX_OCSP_ANSWER_BYTES / 1024} KiB`);
  }
  const [status, body] = der.children(der.decode(new Uint8Array(bytes)));
  const code = String(der.integer(status, der.TAG.enumerated));
  if (code !== "0") throw new Fault(`is the error ${ERRORS[code] ?? code}`);
  const [type, response] = der.children(der.unwrap(body, 0));
  if (der.oid(type) !== OID.ocspBasic) throw unsupported(`is of the type ${der.oid(type)}`);
  return der.children(der.decode(der.required(response, der.TAG.octets).content));
}

function isAbout(response: der.Element, { ocsp, serial }: Link): boolean {
  const [algorithm, nameHash, keyHash, serialNumber] = der.children(der.children(response)[0]);
  return (
    der.oid(der.children(algorithm)[0]) === OID.sha1 &&
    toHex(der.required(nameHash, der.TAG.octets).content) === ocsp.issuerNameHash &&
    toHex(der.required(keyHash, der.TAG.octets).content) === ocsp.issuerKeyHash &&
    der.serial(serialNumber) === serial
  );
}

function readRevocation(response: der.Element, now: Date): (OcspAnswer & Entry) | undefined {
  const [, status] = der.children(response);
  if (status?.tag !== der.constructed(1)) return undefined;
  const [, reason] = der.children(status, status.tag);
  const entry = entryFor(reason && der.integer(der.unwrap(reason, 0), der.TAG.enumerated));
  const { thisUpdate, currentUntil } = readTimes(response);
  return {
    ...entry,
    status: entry.status === "held" ? "held" : "revoked",
    // No later word could lift a hold that is dated in the future.
    thisUpdate: thisUpdate < now ? thisUpdate : now,
    currentUntil,
  };
}

function readGood(response: der.Element, now: Date): OcspAnswer {
  const [, status] = der.children(response);
  const { thisUpdate, currentUntil } = readTimes(response);
  if (!(thisUpdate <= addSeconds(now, CLOCK_SKEW_SECONDS))) {
    throw new Fault(`is dated in the future, ${formatTime(thisUpdate)}`);
  }
  if (!isBefore(now, currentUntil)) throw new Fault(`is stale since ${formatTime(currentUntil)}`);
  if (status?.tag === der.primitive(2)) throw new Fault("says that the certificate is unknown");
  der.required(status, der.primitive(0));
  return { status: "good", thisUpdate, currentUntil };
}

function readTimes(response: der.Element): Pick<OcspAnswer, "thisUpdate" | "currentUntil"> {
  const [, , updated, ...fields] = der.children(response);
  const nextUpdate = der.take(fields, der.constructed(0));
  checkCritical(takeExtensions(fields, 1), []);
  const thisUpdate = der.time(updated);
  const currentUntil = nextUpdate
    ? der.time(der.unwrap(nextUpdate, 0))
    : addSeconds(thisUpdate, OCSP_DEFAULT_LIFETIME_SECONDS);
  return { thisUpdate, currentUntil };
}
