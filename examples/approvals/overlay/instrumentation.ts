import type { Instrumentation } from "next";

export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME !== "nodejs") return;
  const { startUp } = await import("@/lib/server/start-up");
  startUp();
}

export const onRequestError: Instrumentation.onRequestError = (error, { path }) => {
  console.error(`Reported: ${path} ${error}`);
};
