import { useTranslations } from "next-intl";
import { withBasePath } from "@/lib/protocol/base-path";

/** The way on after a refusal that this page cannot mend. The page stays, with what was typed. */
export function NewTabLink({
  code,
  className = "link",
}: {
  code?: string;
  className?: string;
}): React.ReactNode {
  const t = useTranslations();
  if (code !== "signed_out" && code !== "page_outdated") return null;
  const href = code === "signed_out" ? withBasePath("/login") : location.href;
  return (
    <a href={href} target="_blank" className={className}>
      {t(code === "signed_out" ? "ui.signInInNewTab" : "ui.openInNewTab")}
    </a>
  );
}
