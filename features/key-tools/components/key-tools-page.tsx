import { titled } from "@/components/language/titled";
import { FormPage } from "@/components/shell/form-page";
import { KeyTools } from "./key-tools";

export const generateMetadata = titled("keyTools.title");

export default function KeyToolsPage(): React.ReactNode {
  return (
    <FormPage title="keyTools.title" text="keyTools.text">
      <KeyTools />
    </FormPage>
  );
}
