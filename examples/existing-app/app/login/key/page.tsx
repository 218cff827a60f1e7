import { KeyFields } from "ecp-factor/react";
import { redirect } from "next/navigation";
import { readTicket } from "@/lib/ticket";
import { ActionForm } from "../../action-form";
import { logIn } from "../actions";

export default async function KeyStepPage(): Promise<React.ReactNode> {
  if (!(await readTicket())) redirect("/");
  return (
    <ActionForm action={logIn.bind(null, "key")}>
      <h1>Now open your key file</h1>
      <KeyFields />
      <button>Sign in</button>
    </ActionForm>
  );
}
