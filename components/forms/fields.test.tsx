import { IntlProvider } from "next-intl";
import { renderToString } from "react-dom/server";
import { expect, test, vi } from "vitest";
import { appOptions } from "@/lib/protocol/app-options";
import english from "@/lib/protocol/english";
import { KeyFileFields, NewPassphraseField } from "./fields";

vi.mock("next/navigation", () => ({ usePathname: () => "/pricing" }));

test.each([KeyFileFields, NewPassphraseField])("a static page cannot render %o", (Fields) => {
  const render = () =>
    renderToString(
      <IntlProvider locale="en" messages={english} timeZone="UTC">
        <Fields />
      </IntlProvider>,
    );
  appOptions.staticPages = ["/blog/*"];
  expect(render()).toContain("assphrase");
  appOptions.staticPages = ["/pricing"];
  expect(render).toThrow("/pricing takes a key");
});
