import { requireSession } from "@/lib/server/guards";

export const generateMetadata = async () => ({ title: "SECRET-staff" });

export default async function Page() {
  await requireSession({ role: "staff" });
  return <p>PAGE</p>;
}
