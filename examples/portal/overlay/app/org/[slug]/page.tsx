import Link from "next/link";
import { notFound } from "next/navigation";
import { getTranslations } from "next-intl/server";
import { NarrowPage } from "@/components/shell/narrow-page";
import { PageHeading } from "@/components/ui/page-heading";
import { database } from "@/lib/server/database";

async function findName(slug: string): Promise<string | undefined> {
  "use cache";
  return (await database().organisation.findUnique({ where: { slug } }))?.name;
}

export default async function OrganisationPage({ params }: PageProps<"/org/[slug]">) {
  const t = await getTranslations();
  const name = (await findName((await params).slug)) ?? notFound();
  return (
    <NarrowPage>
      <PageHeading title={t("portal.hero", { name })} />
      <Link href="/documents" className="link">
        {t("login.submit")}
      </Link>
    </NarrowPage>
  );
}
