import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { MAX_BODY_BYTES } from "@/lib/protocol/limits";
import { phrase } from "@/lib/protocol/phrase";

export async function readJson(request: Request, limitBytes?: number): Promise<unknown> {
  const body = await readBody(request, limitBytes);
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(body));
  } catch {
    throw new ECPAuthError("invalid_request", phrase("reasons.notJson"));
  }
}

/** Reads a multipart or URL-encoded form. */
export async function readForm(
  request: Request,
  limitBytes?: number,
): Promise<Record<string, FormDataEntryValue>> {
  return Object.fromEntries(await readFormEntries(request, limitBytes));
}

export async function readFormEntries(
  request: Request,
  limitBytes?: number,
): Promise<[string, FormDataEntryValue][]> {
  const body = await readBody(request, limitBytes);
  const headers = { "content-type": request.headers.get("content-type") ?? "" };
  // A sign-in's form, read without the streams that a Response sets up.
  if (headers["content-type"].startsWith("application/x-www-form-urlencoded")) {
    return [...new URLSearchParams(body.toString())];
  }
  try {
    return [...(await new Response(body, { headers }).formData())];
  } catch {
    throw new ECPAuthError("invalid_request", phrase("reasons.notAForm"));
  }
}

/** Counts while it reads, since a chunked body states no length. */
export async function readBody(
  request: Request,
  limitBytes = MAX_BODY_BYTES,
): Promise<Buffer<ArrayBuffer>> {
  checkSize(Number(request.headers.get("content-length")), limitBytes);
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader) {
    const { done, value } = await reader.read().catch(() => {
      throw new ECPAuthError("invalid_request", phrase("reasons.cutOff"));
    });
    if (done) break;
    checkSize((size += value.length), limitBytes);
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}

function checkSize(bytes: number, limitBytes: number): void {
  if (bytes <= limitBytes) return;
  const kib = Math.floor(limitBytes / 1024);
  const reason =
    kib < 1024
      ? phrase("reasons.overKiB", { size: kib })
      : phrase("reasons.overMiB", { size: Math.floor(kib / 102.4) / 10 });
  throw new ECPAuthError("request_too_large", reason);
}
