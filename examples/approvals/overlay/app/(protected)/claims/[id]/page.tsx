import Image from "next/image";
import { notFound } from "next/navigation";
import { Button } from "@/components/ui/button";
import { SignedActionForm } from "@/features/signed-actions/components/signed-action-form";
import { withBasePath } from "@/lib/protocol/base-path";
import { id } from "@/lib/protocol/schemas";
import { database } from "@/lib/server/database";
import { requireSession } from "@/lib/server/guards";
import { approveClaimAction, withdrawClaimAction } from "../actions";
import { Budget } from "./budget";
import { ScanForm } from "./scan-form";

const DOT = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='8' height='8'/>";

export default async function ClaimPage({ params }: PageProps<"/claims/[id]">) {
  const { user, roles } = await requireSession();
  const where = {
    id: id.safeParse((await params).id).data ?? notFound(),
    ...(!roles.includes("approver") && { ownerId: user.id }),
  };
  const claim = (await database().claim.findFirst({ where })) ?? notFound();
  return (
    <>
      <h1>{claim.title}</h1>
      <div className="relative h-20 w-40">
        <Image fill src={withBasePath("/logo.svg")} alt="Logo" />
      </div>
      <Image src={DOT} width={8} height={8} alt="Dot" />
      <Budget percent={claim.amount / 10} />
      <ScanForm id={claim.id} />
      <SignedActionForm action={approveClaimAction} submitLabel="Approve">
        <input type="hidden" name="id" value={claim.id} />
        <input type="hidden" name="amount" value={claim.amount} />
      </SignedActionForm>
      <form action={withdrawClaimAction.bind(null, { id: claim.id })}>
        <Button type="submit">Withdraw</Button>
      </form>
    </>
  );
}
