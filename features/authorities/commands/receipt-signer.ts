import type { Signed } from "@/scripts/commands/seams";
import { SetupError } from "@/scripts/launcher/project";
import { readPathCertificates } from "../pki/path-certificate";
import { isIdentityField, readIdentity } from "../pki/read-identity";
import { toDisplay } from "../pki/refusals";
import { findValidPaths } from "../pki/validate-path";

/** Who signed a receipt, by the word of the trusted CA. The path must have held at the text's time. */
export async function describeSigner(
  { certificate, chain, heading }: Signed,
  trusted: Uint8Array,
  field?: string,
): Promise<string> {
  const [leaf] = readPathCertificates(certificate.pem);
  if (!leaf || (field !== undefined && !isIdentityField(field))) {
    throw new SetupError("--identity is serialNumber, email, upn, subject or an OID.");
  }
  const [path] = await findValidPaths({
    leaf,
    anchors: readPathCertificates(trusted),
    intermediates: chain ? readPathCertificates(chain) : [],
    now: heading.time,
  });
  return [
    `Signed by: ${leaf.subject || certificate.otherNames.join(", ")}`,
    ...(field ? [`Identity: ${toDisplay(readIdentity(leaf, field).id)}`] : []),
    `Vouched for by: ${path?.at(-1)?.subject}`,
    "The username and the time are as the text states them. Revocation was not checked.",
  ].join("\n");
}
