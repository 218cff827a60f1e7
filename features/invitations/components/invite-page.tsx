import { useTranslations } from "next-intl";
import { LinkEnrolment } from "@/components/enrolment/link-enrolment";
import { titled } from "@/components/language/titled";
import { ProfileFields } from "@/components/profile-fields";
import { FormPage } from "@/components/shell/form-page";

export const generateMetadata = titled("pages.invite");

export default function InvitePage(): React.ReactNode {
  const t = useTranslations();
  return (
    <FormPage title="pages.invite" text="pages.registerText">
      <LinkEnrolment route="/ecp/invite/" submitLabel={t("enrolment.create")}>
        <ProfileFields />
      </LinkEnrolment>
    </FormPage>
  );
}
