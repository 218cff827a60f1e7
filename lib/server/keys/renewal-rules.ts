import { InvalidCertificateError } from "@/lib/protocol/errors";
import { RENEWAL_NOTICE_DAYS } from "@/lib/protocol/limits";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { phrase } from "@/lib/protocol/words";

export function statusOf(notAfter: Date, now: Date): "valid" | "expiring" | "expired" {
  if (notAfter > addSeconds(now, RENEWAL_NOTICE_DAYS * SECONDS_PER_DAY)) return "valid";
  return notAfter >= now ? "expiring" : "expired";
}

export function checkGainsTime(
  old: { certificate: string | null; notAfter: Date },
  { pem, notAfter }: { pem: string | null; notAfter: Date },
): void {
  const isSame = pem === old.certificate && +notAfter === +old.notAfter;
  if (isSame || notAfter < old.notAfter) {
    throw new InvalidCertificateError(phrase("keys.notLonger", { time: old.notAfter }));
  }
}
