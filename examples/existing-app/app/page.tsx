import { revalidatePath } from "next/cache";
import { signOut } from "@/auth";
import { prisma } from "@/lib/prisma";
import { requireUser } from "@/lib/user";

async function addNote(form: FormData): Promise<void> {
  "use server";
  const { id } = await requireUser();
  await prisma.note.create({ data: { userId: id, text: String(form.get("text")) } });
  revalidatePath("/");
}

async function logOut(): Promise<void> {
  "use server";
  await signOut({ redirectTo: "/login" });
}

export default async function NotesPage(): Promise<React.ReactNode> {
  const user = await requireUser();
  const notes = await prisma.note.findMany({ where: { userId: user.id } });
  return (
    <>
      <h1>Notes of {user.email}</h1>
      <a href="/key">Your key</a>
      <ul>
        {notes.map(({ id, text }) => (
          <li key={id}>{text}</li>
        ))}
      </ul>
      <form action={addNote}>
        <label>
          Note <input name="text" required />
        </label>
        <button>Add</button>
      </form>
      <form action={logOut}>
        <button>Sign out</button>
      </form>
    </>
  );
}
