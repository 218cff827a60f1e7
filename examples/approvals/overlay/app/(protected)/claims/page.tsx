import Link from "next/link";
import { database } from "@/lib/server/database";
import { requireSession } from "@/lib/server/guards";
import { NewClaim } from "./new-claim";

export default async function ClaimsPage() {
  const { user } = await requireSession();
  const claims = await database().claim.findMany({ where: { ownerId: user.id } });
  return (
    <>
      <h1>Claims of {user.username}</h1>
      {claims.map(({ id, title }) => (
        <Link key={id} href={`/claims/${id}`}>
          {title}
        </Link>
      ))}
      <NewClaim />
    </>
  );
}
