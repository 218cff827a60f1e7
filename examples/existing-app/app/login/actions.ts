"use server";

import { AuthError } from "next-auth";
import { signIn } from "@/auth";

export async function logIn(provider: string, form: FormData): Promise<string | void> {
  try {
    await signIn(provider, { redirectTo: "/", ...Object.fromEntries(form) });
  } catch (error) {
    if (error instanceof AuthError) return "Those details do not match an account.";
    throw error;
  }
}
