// next-intl asks this for each page that it renders.
import { headers } from "next/headers";
import { getRequestConfig } from "next-intl/server";
import { chooseLanguage, loadMessages } from "@/lib/protocol/languages";

export default getRequestConfig(async () => {
  const locale = chooseLanguage(await headers());
  return { locale, messages: await loadMessages(locale), timeZone: "UTC" };
});
