import { createCertificate } from "@/lib/keys/create-certificate";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { ECPAuthError, type ErrorCode } from "@/lib/protocol/errors";

const operations = { createCertificate, generateKeyFile, openKeyFile };

export type Operations = typeof operations;
export type Order = { name: keyof Operations; args: unknown[] };
export type Reply = { value: unknown } | { code: ErrorCode; error: string };

export async function carryOut({ name, args }: Order): Promise<Reply> {
  try {
    const operation: (...args: never[]) => Promise<unknown> = operations[name];
    return { value: await operation(...(args as never[])) };
  } catch (error) {
    return (error instanceof ECPAuthError ? error : new ECPAuthError("internal_error")).toJSON();
  }
}
