import SearchForm from "next/form";
import { useTranslations } from "next-intl";
import { Button } from "@/components/ui/button";
import { Actions, Card } from "@/components/ui/card";

interface Props {
  /** What the fields start with. They start anew when the browser goes back to other values. */
  values: object;
  /** Stands beside the button. */
  actions?: React.ReactNode;
  children: React.ReactNode;
}

/** A list's filters. They go into the address, so a view can be linked to. */
export function FilterForm({ values, actions, children }: Props): React.ReactNode {
  const t = useTranslations();
  return (
    <Card>
      <SearchForm
        key={JSON.stringify(values)}
        id="filters"
        action="?"
        role="search"
        className="grid gap-3 sm:grid-cols-3"
      >
        {children}
      </SearchForm>
      <Actions>
        <Button type="submit" form="filters" variant="primary">
          {t("admin.find")}
        </Button>
        {actions}
      </Actions>
    </Card>
  );
}
