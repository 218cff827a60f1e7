import { notFound } from "next/navigation";
import { requireSession } from "@/lib/server/guards";

export async function requireTeam(params: Promise<{ team: string }>) {
  const session = await requireSession();
  const { team } = await params;
  if (!session.roles.includes(`team-${team}`)) notFound();
  return { ...session, team };
}
