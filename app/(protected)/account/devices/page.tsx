import { getTranslations } from "next-intl/server";
import { DeviceList } from "@/components/account/device-list";
import { titled } from "@/components/language/titled";
import { PageHeading } from "@/components/ui/page-heading";
import { listDevices } from "@/lib/server/accounts/devices";
import { requireSession } from "@/lib/server/guards";

export const generateMetadata = titled("devices.title");

export default async function DevicesPage(): Promise<React.ReactNode> {
  const session = await requireSession();
  const t = await getTranslations();
  return (
    <>
      <PageHeading title={t("devices.title")}>{t("devices.text")}</PageHeading>
      <DeviceList devices={await listDevices(session)} currentId={session.id} />
    </>
  );
}
