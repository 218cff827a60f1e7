import { EnrolKey } from "ecp-factor/react";
import { ECPAuthError } from "ecp-factor/server";
import { redirect } from "next/navigation";
import { factor } from "@/lib/factor";
import { requireUser } from "@/lib/user";
import { ActionForm } from "../action-form";

async function enrol(form: FormData): Promise<string> {
  "use server";
  const { id, email } = await requireUser();
  try {
    await factor.enrol({ id, username: email }, form);
  } catch (error) {
    if (error instanceof ECPAuthError) return error.message;
    throw error;
  }
  redirect("/login");
}

export default async function KeyPage(): Promise<React.ReactNode> {
  const { id, email } = await requireUser();
  const key = await factor.findKey(id);
  if (key) return <h1>Your key signs until {key.notAfter.toDateString()}</h1>;
  return (
    <ActionForm action={enrol}>
      <h1>Add a key, then sign in with it</h1>
      <EnrolKey username={email} />
    </ActionForm>
  );
}
