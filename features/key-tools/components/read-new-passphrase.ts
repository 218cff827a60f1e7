import { textOf } from "@/lib/browser/form-values";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { checkNewPassphrase } from "@/lib/protocol/secret-strength";

export async function readNewPassphrase(form: FormData): Promise<string> {
  const passphrase = textOf(form, "newPassphrase");
  await checkNewPassphrase(passphrase, { password: textOf(form, "password") });
  if (passphrase !== textOf(form, "repeated")) {
    throw new ECPAuthError("weak_passphrase", phrase("keyTools.differ"));
  }
  return passphrase;
}
