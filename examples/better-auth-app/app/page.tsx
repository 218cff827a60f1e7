import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { auth } from "@/lib/auth";

export default async function HomePage(): Promise<React.ReactNode> {
  const session = await auth.api.getSession({ headers: await headers() });
  if (!session) redirect("/login");
  return (
    <div className="p-8">
      <h1>Welcome, {session.user.email}</h1>
      <a href="/key">Your key</a>
    </div>
  );
}
