import type { Credentials } from "@/lib/protocol/schemas";
import type { Context, User } from "@/lib/server/context";
import { recordingFailure, requireEnabled } from "@/lib/server/sign-in/authenticate";
import { requireFileAllowed } from "./passkey-rules";
import { checkPassword } from "./passwords";
import { identifySigner, type Signer } from "./signer";
import { checkKey } from "./trust";

export { authenticate } from "@/lib/server/sign-in/authenticate";

export async function verifyBothFactors(
  attempt: Credentials,
  context: Context,
  options: { untilFirst?: boolean; opensSession?: boolean } = {},
): Promise<Signer> {
  const { user, key } = await identifySigner(attempt.username, attempt, context.now, context);
  await recordingFailure(user, key.name, context, async () => {
    await checkKey(key, context.now);
    requireEnabled(user);
    if (!key.credentialId) await requireFileAllowed(user, context.now, options);
    await checkPassword(user, attempt.password, context.now, options);
  });
  return { user, key };
}

export async function recordFailure(
  error: unknown,
  user: User,
  keyName: string,
  context: Context,
): Promise<void> {
  await recordingFailure(user, keyName, context, () => Promise.reject(error)).catch((thrown) => {
    if (thrown !== error) throw thrown;
  });
}
