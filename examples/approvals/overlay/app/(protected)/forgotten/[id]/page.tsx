// Nothing in this folder has a guard, on purpose.
import { revalidatePath } from "next/cache";

export const generateMetadata = async () => ({ title: "CONFIDENTIAL title" });

export default function ForgottenPage() {
  async function touch() {
    "use server";
    console.info("The unguarded action ran.");
    revalidatePath("/", "layout");
  }
  return (
    <form action={touch}>
      <button>CONFIDENTIAL page</button>
    </form>
  );
}
