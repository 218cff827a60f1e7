import { redirect } from "next/navigation";
import { auth } from "@/auth";

export async function requireUser(): Promise<{ id: string; email: string }> {
  const { id, email } = (await auth())?.user ?? {};
  return id && email ? { id, email } : redirect("/login");
}
