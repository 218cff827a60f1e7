import "server-only";
import type { Instrumentation } from "next";
import { inBackground } from "../background";
import { withoutMessage } from "../log";

/** Where an unexpected error arose. */
export interface Place {
  path: string;
  method: string;
  headers: Headers;
  routeType: "route" | "action";
  /** False in the sign-in's own code, where a message could quote a secret. */
  showsMessage: boolean;
}

const PRIVATE_HEADERS = ["cookie", "authorization", "proxy-authorization"];

/** A guard answers whatever is thrown, so Next.js never learns of it. This tells the hook instead. */
export function tellErrorHook(error: unknown, place: Place): void {
  const { path, method, routeType, showsMessage } = place;
  const headers = Object.fromEntries(
    Array.from(place.headers).filter(([name]) => !PRIVATE_HEADERS.includes(name)),
  );
  inBackground("request_error_hook", async () => {
    const hooks: { register?: unknown; onRequestError?: Instrumentation.onRequestError } =
      await import("@/instrumentation");
    await hooks.onRequestError?.(
      showsMessage ? error : withoutMessage(error),
      { path, method, headers },
      {
        routerKind: "App Router",
        routePath: path.replace(/\?.*/, ""),
        routeType,
        revalidateReason: undefined,
      },
    );
  });
}
