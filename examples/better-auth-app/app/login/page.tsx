"use client";

import { useActionState } from "react";
import { authClient } from "@/lib/auth-client";

async function logIn(_last: unknown, form: FormData): Promise<string | undefined> {
  const [email, password] = [String(form.get("email")), String(form.get("password"))];
  const { error } = await authClient.signIn.email({ email, password, callbackURL: "/" });
  return error?.message;
}

export default function LoginPage(): React.ReactNode {
  const [error, submit] = useActionState(logIn, undefined);
  return (
    <form action={submit} className="grid max-w-sm gap-4 p-8">
      <h1>Sign in</h1>
      <label>
        E-mail <input name="email" type="email" autoComplete="username" className="border" />
      </label>
      <label>
        Password <input name="password" type="password" className="border" />
      </label>
      <button className="border">Sign in</button>
      {error && <p role="alert">{error}</p>}
    </form>
  );
}
