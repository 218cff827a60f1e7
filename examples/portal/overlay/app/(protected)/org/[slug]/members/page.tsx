import { PageHeading } from "@/components/ui/page-heading";
import { database } from "@/lib/server/database";

/** It has no guard of its own, which shows that the proxy screens where a rewrite leads. */
export default async function MembersPage({ params }: PageProps<"/org/[slug]/members">) {
  const { slug } = await params;
  const count = await database().member.count({ where: { slug } });
  return <PageHeading title={`Members: ${count}`} />;
}
