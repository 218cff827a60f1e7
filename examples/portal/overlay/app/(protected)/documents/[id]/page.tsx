import { PageHeading } from "@/components/ui/page-heading";
import { SignedActionForm } from "@/features/signed-actions/components/signed-action-form";
import { requireSession } from "@/lib/server/guards";
import { signAction } from "../actions";
import { findDocument } from "../find";

export default async function DocumentPage({ params }: PageProps<"/documents/[id]">) {
  const session = await requireSession();
  const { id, title, sha256, receiptId } = await findDocument(session, (await params).id);
  return (
    <>
      <PageHeading title={title} />
      <iframe title={title} src={`/documents/${id}/pdf`} className="h-96 w-full" />
      {receiptId ? (
        <a download href={`/documents/${id}/receipt`} className="link">
          Download the receipt
        </a>
      ) : (
        <SignedActionForm action={signAction} submitLabel="Review and sign">
          {Object.entries({ id, title, sha256 }).map(([name, value]) => (
            <input key={name} type="hidden" name={name} value={value} />
          ))}
        </SignedActionForm>
      )}
    </>
  );
}
