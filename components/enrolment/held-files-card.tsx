import { getTranslations } from "next-intl/server";
import { listHeldFiles } from "@/lib/server/keys/server-made-keys";
import type { Session } from "@/lib/server/sign-in/sessions";
import { Card } from "../ui/card";
import { HeldFiles } from "./held-files";

/** The files of a server-made key that the user has yet to save, if there are any. */
export async function HeldFilesCard({ session }: { session: Session }): Promise<React.ReactNode> {
  const t = await getTranslations();
  const names = await listHeldFiles(session);
  if (names.length === 0) return null;
  return (
    <Card title={t("dashboard.saveFiles")} description={t("dashboard.saveFilesText")}>
      <HeldFiles names={names} />
    </Card>
  );
}
