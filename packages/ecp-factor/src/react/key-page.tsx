import { useState, type ReactNode, type SyntheticEvent } from "react";
import { download } from "@/lib/browser/download";
import type { PageStatus, StepName } from "../server/key-page";
import { EnrolKey } from "./enrol-key";
import { Field, Progress } from "./field";
import { KeyFields } from "./key-fields";
import { PAGE_ENGLISH, type PageWords } from "./page-words";
import { useKeyRoutes } from "./use-key-routes";
import { ENGLISH, type Words } from "./words";

export interface KeyPageProps {
  /** Where the routes of `NextAuthWithKey` or `ecp()` are. By default, `/api/auth/ecp`. */
  api?: string;
  /** Where the user goes afterwards, unless the sign-in named an address. By default, `/`. */
  home?: string;
  /** How long a new or renewed key will sign. By default, 365. */
  days?: number;
  words?: Partial<Words & PageWords>;
  className?: string;
}

interface PartProps {
  status: PageStatus;
  days?: number;
  challengeUrl: string;
  words: Words & PageWords;
}

/** A whole page: it asks a pending sign-in for the key, and lets a user enrol, renew and recover. */
export function KeyPage(props: KeyPageProps): ReactNode {
  const { api = "/api/auth/ecp", home = "/", days, className = "" } = props;
  const words = { ...ENGLISH, ...PAGE_ENGLISH, ...props.words };
  const { status, recoveryCodes, isBusy, failure, send } = useKeyRoutes(api, home);
  const [isLost, setLost] = useState(false);
  const part = status && { status, days, challengeUrl: `${api}/challenge`, words };
  const { key } = status ?? {};

  async function submit(event: SyntheticEvent<HTMLFormElement, SubmitEvent>): Promise<void> {
    event.preventDefault();
    const chosen = event.nativeEvent.submitter?.getAttribute("value") as StepName | null;
    const step = !key ? "enrol" : isLost ? "recover" : (chosen ?? "verify");
    const isDone = await send(step, Object.fromEntries(new FormData(event.currentTarget)));
    if (isDone && !status?.isPending) setLost(false);
  }

  return (
    <form method="dialog" onSubmit={submit} className={`ecp ecp-page ${className}`.trim()}>
      {recoveryCodes && <RecoveryCodes codes={recoveryCodes} words={words} />}
      {part && (key && !isLost ? <PresentKey {...part} held={key} /> : <NewKey {...part} />)}
      <Progress isBusy={isBusy} failure={failure} busyText={words.sending} words={words} />
      <p className="ecp-ways">
        {Boolean(key?.codesLeft) && (
          <button type="button" onClick={() => setLost(!isLost)}>
            {isLost ? words.cancel : words.lostKey}
          </button>
        )}{" "}
        {!isBusy && (
          <a href={home}>{status?.isPending || (status && !key) ? words.back : words.goOn}</a>
        )}
      </p>
    </form>
  );
}

function PresentKey(props: PartProps & { held: NonNullable<PageStatus["key"]> }): ReactNode {
  const { status, held, days, challengeUrl, words } = props;
  const { isPending, username } = status;
  const { standing, codesLeft } = held;
  const date = new Date(held.notAfter).toLocaleDateString(words.locale, { dateStyle: "long" });
  const renews = codesLeft !== null && (standing !== "valid" || !isPending);
  return (
    <>
      <h1>{isPending ? words.signTitle : words.keyTitle}</h1>
      <p translate="no">{username}</p>
      {(standing !== "valid" || !isPending) && (
        <p className={standing === "valid" ? undefined : "ecp-warning"}>
          {words[standing].replace("{date}", date)}
        </p>
      )}
      {renews && !isPending && <p>{words.codesLeft.replace("{count}", `${codesLeft}`)}</p>}
      {(renews || isPending) && (
        <KeyFields renew={renews ? { username, days } : undefined} {...{ challengeUrl, words }} />
      )}
      {renews && <button value="renew">{isPending ? words.renewAndSignIn : words.renew}</button>}{" "}
      {isPending && (standing !== "expired" || !renews) && (
        <button value="verify">{words.signIn}</button>
      )}
      {renews && !isPending && standing !== "expired" && (
        <button value="codes">{words.newCodes}</button>
      )}
    </>
  );
}

/** The first key, or one in place of a lost one. */
function NewKey({ status: { username, key, needsPassword }, ...rest }: PartProps): ReactNode {
  const { words } = rest;
  return (
    <>
      <h1>{key ? words.recoverTitle : words.enrolTitle}</h1>
      <p translate="no">{username}</p>
      {key && (
        <Field
          label={words.recoveryCode}
          name="code"
          autoComplete="off"
          spellCheck={false}
          required
        />
      )}
      {needsPassword && (
        <Field
          label={words.password}
          name="password"
          type="password"
          autoComplete="current-password"
          required
        />
      )}
      <EnrolKey username={username} {...rest} />
    </>
  );
}

function RecoveryCodes({ codes, words }: { codes: string[]; words: PageWords }): ReactNode {
  return (
    <>
      <h1>{words.codesTitle}</h1>
      <p>{words.codesText}</p>
      <ul className="ecp-codes" translate="no">
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <button
        type="button"
        autoFocus
        onClick={() => download(`${codes.join("\n")}\n`, "recovery-codes.txt")}
      >
        {words.saveCodes}
      </button>
    </>
  );
}
