// Key files are opened here, off the page's thread, so that a slow one cannot freeze the page.
import { featureOperations } from "@/features/worker";
import { ECPAuthError, type Refusal } from "@/lib/protocol/errors";
import type { Words } from "@/lib/protocol/words";

const operations = {
  openKeyFile: async () => (await import("@/lib/keys/open-key-file")).openKeyFile,
  generateKeyFile: async () => (await import("@/lib/keys/generate-key-file")).generateKeyFile,
  createCertificate: async () => (await import("@/lib/keys/create-certificate")).createCertificate,
  extractCertificate: async () =>
    (await import("@/lib/keys/extract-certificate")).extractCertificate,
  extractChain: async () => (await import("@/lib/keys/extract-certificate")).extractChain,
  ...featureOperations,
};

export type Operations = {
  [Name in keyof typeof operations]: Awaited<ReturnType<(typeof operations)[Name]>>;
};
export type Reply = { value: unknown } | { refusal: Refusal; words: Words };

self.onmessage = async ({ data }: MessageEvent<{ name: keyof Operations; args: never[] }>) => {
  const reply = (message: Reply): void => self.postMessage(message);
  try {
    const operation: (...args: never[]) => Promise<unknown> = await operations[data.name]();
    reply({ value: await operation(...data.args) });
  } catch (error) {
    // lib/keys throws only refusals, so anything else is code that failed to load.
    const refusal = error instanceof ECPAuthError ? error : new ECPAuthError("server_unreachable");
    reply({ refusal: refusal.toJSON(), words: refusal.words });
  }
};

// Nearly every worker is started to open a file, so that code loads while the user still types.
operations.openKeyFile().catch(() => undefined);
