import type { NextConfig } from "next";
import type { AppOptions } from "../protocol/app-options";
import { MAX_BODY_BYTES } from "../protocol/limits";

export async function checkOptions(options: AppOptions): Promise<void> {
  // `next start` reads the configuration too, and would wait a fifth of a second for this.
  const { z } = await import("zod");
  const host = z
    .string()
    .regex(/^((https?|wss?):\/\/[^\s;,']+|https:)$/, "must be such as https://cdn.example.com");
  const page = z
    .string()
    .regex(/^\/[^*[]*$|^(\/[^*[]+)\/\*$/, "must be such as /pricing or /blog/*");
  const guard = z.string().regex(/^[\w$]+$/, "must be a function's name, such as requireTeam");
  const schema = z.strictObject({
    allowedHosts: z.record(z.string(), z.array(host)),
    guards: z.array(guard),
    staticPages: z.array(page),
    uploadLimitBytes: z.int().min(MAX_BODY_BYTES),
  });
  const { error } = schema.safeParse(options);
  if (error) throw new Error(`Mend the options in next.config.ts:\n${z.prettifyError(error)}`);
}

/** Refuses those of Next.js's own options that the kit's would contradict. */
export function checkNextOptions(own: NextConfig, options: AppOptions): void {
  if (own.experimental?.serverActions?.bodySizeLimit) {
    throw new Error("In next.config.ts, set uploadLimitBytes in place of bodySizeLimit.");
  }
  if (own.cacheComponents && options.staticPages.length > 0) {
    throw new Error(
      `With cacheComponents no page can be static, since each needs a nonce. Empty staticPages in next.config.ts, and use "use cache".`,
    );
  }
}
