import { useEffect, useState } from "react";
import type { PageStatus, StepName } from "../server/key-page";
import { isRefusal, type Failure, type StepState } from "./use-submit-step";

interface Shown extends StepState {
  status?: PageStatus;
  recoveryCodes?: string[];
}

interface KeyRoutes extends Shown {
  /** False if the step was refused. */
  send(step: StepName, fields: object): Promise<boolean>;
}

async function call<Answer>(url: string, fields?: object): Promise<Answer> {
  const { ask } = await import("../browser/ask");
  const headers = { "Content-Type": "application/json" };
  const post = fields && { method: "POST", headers, body: JSON.stringify(fields) };
  return ask<Answer>(url, { credentials: "include", ...post });
}

const failureOf = (error: unknown): Failure => (isRefusal(error) ? error : {});

/** Reads the visitor's status, and sends their steps. A pending sign-in then goes on its way. */
export function useKeyRoutes(api: string, home: string): KeyRoutes {
  const [shown, setShown] = useState<Shown>({ isBusy: true });
  useEffect(() => {
    call<PageStatus>(`${api}/status`).then(
      (status) => setShown({ status, isBusy: false }),
      (error: unknown) => setShown({ failure: failureOf(error), isBusy: false }),
    );
  }, [api]);

  async function send(step: StepName, fields: object): Promise<boolean> {
    const { status, isBusy } = shown;
    if (isBusy) return false;
    setShown({ status, isBusy: true });
    try {
      const { recoveryCodes } = await call<Pick<Shown, "recoveryCodes">>(`${api}/${step}`, fields);
      if (status?.isPending) location.assign(status.next ?? home);
      else if (recoveryCodes) setShown({ recoveryCodes, isBusy: false });
      else setShown({ status: await call<PageStatus>(`${api}/status`), isBusy: false });
      return true;
    } catch (error) {
      setShown({ status, failure: failureOf(error), isBusy: false });
      return false;
    }
  }

  return { ...shown, send };
}
