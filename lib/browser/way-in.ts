// A registration, a reset or a recovery may have gone through although its answer never came.
import { ECPAuthError, hasCode } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import type { Resumable } from "@/lib/protocol/schemas";
import { postJson } from "./server";

export class LostAnswerError extends ECPAuthError {
  /** Asks the server. If the request went through, it carries on as the answer would have. */
  readonly findOut: () => Promise<boolean>;

  constructor(cause: ECPAuthError, findOut: () => Promise<boolean>) {
    super(cause.code, [cause.words, phrase("reasons.mayHaveWorked")], { cause });
    this.findOut = findOut;
  }
}

interface WayIn<Answer> {
  path: string;
  body: object;
  event: Resumable;
  /** The username, password and proof that the account has if the request went through. */
  showFactors(): Promise<object>;
  carryOn(answer: Answer): unknown;
}

/** A form that calls this wraps its `onSubmit` with `useCatchUp`. */
export async function enter<Answer>(way: WayIn<Answer>): Promise<void> {
  function explain(error: unknown): never {
    const isLost = hasCode(error, "server_unreachable", "service_unavailable");
    throw isLost ? new LostAnswerError(error, findOut) : error;
  }

  async function findOut(): Promise<boolean> {
    const answer = await way
      .showFactors()
      .then((factors) => postJson<Answer>("/ecp/resume/", { ...factors, after: way.event }))
      .catch((error: unknown) =>
        hasCode(error, "invalid_signature", "not_found", "wrong_password") ? null : explain(error),
      );
    if (answer) await way.carryOn(answer);
    return answer !== null;
  }

  await way.carryOn(await postJson<Answer>(way.path, way.body).catch(explain));
}
