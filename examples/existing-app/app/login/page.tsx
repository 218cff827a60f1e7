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
        <button>Sign in</button>
      </ActionForm>
      <ActionForm action={logIn.bind(null, "sso")}>
        <button>Use single sign-on</button>
      </ActionForm>
    </>
  );
}
