import { KeyFields } from "ecp-factor/react";
import { ActionForm } from "../action-form";
import { logIn } from "./actions";

export default function LoginPage(): React.ReactNode {
  return (
    <>
      <h1>Sign in</h1>
      <ActionForm action={logIn.bind(null, "password")}>
        <p>
          <label>
            E-mail <input name="email" type="email" autoComplete="username" required />
          </label>
        </p>
        <p>
          <label>
            Password <input name="password" type="password" required />
          </label>
        </p>
        <KeyFields optional />
        <button>Sign in</button>
      </ActionForm>
      <ActionForm action={logIn.bind(null, "sso")}>
        <input type="hidden" name="redirectTo" value="/login/key" />
        <button>Use single sign-on</button>
      </ActionForm>
    </>
  );
}
