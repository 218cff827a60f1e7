import { PageHeading } from "@/components/ui/page-heading";
import { database } from "@/lib/server/database";
import { requireSession } from "@/lib/server/guards";

export default async function MembersPage({ params }: PageProps<"/org/[slug]/members">) {
  await requireSession();
  const { slug } = await params;
  const count = await database().member.count({ where: { slug } });
  return <PageHeading title={`Members: ${count}`} />;
}
