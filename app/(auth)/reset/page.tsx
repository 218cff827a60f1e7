import { titled } from "@/components/language/titled";
import { ResetForm } from "@/components/recovery/reset-form";
import { FormPage } from "@/components/shell/form-page";

export const generateMetadata = titled("pages.reset");

export default function ResetPage(): React.ReactNode {
  return (
    <FormPage title="pages.reset" text="pages.resetText">
      <ResetForm />
    </FormPage>
  );
}
