import Link from "next/link";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { database } from "@/lib/server/database";
import { requireSession } from "@/lib/server/guards";
import { visibleTo } from "./find";
import { Upload } from "./upload";

export default async function DocumentsPage() {
  const session = await requireSession();
  const where = visibleTo(session);
  const documents = await database().document.findMany({ where, omit: { pdf: true } });
  return (
    <>
      <PageHeading title="Documents" />
      {documents.map(({ id, title }) => (
        <Link key={id} href={`/documents/${id}`} className="link">
          {title}
        </Link>
      ))}
      <Card title="Add one">
        <Upload />
      </Card>
    </>
  );
}
