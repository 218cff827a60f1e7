import { revalidatePath } from "next/cache";
import { database } from "@/lib/server/database";
import { requireSession } from "@/lib/server/guards";

export async function generateMetadata() {
  await requireSession({ role: "approver" });
  return { title: `CONFIDENTIAL: ${await database().claim.count()} claims` };
}

export default async function ReportPage() {
  await requireSession({ role: "approver" });
  async function recount() {
    "use server";
    await requireSession({ role: "approver" });
    console.info("The report was counted again.");
    revalidatePath("/", "layout");
  }
  return (
    <form action={recount}>
      <button>CONFIDENTIAL report</button>
    </form>
  );
}
