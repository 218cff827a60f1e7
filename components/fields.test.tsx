import { renderToString } from "react-dom/server";
import { expect, test, vi } from "vitest";
import { appOptions } from "@/lib/protocol/app-options";
import { KeyFileFields, NewPassphraseField } from "./fields";

vi.mock("next/navigation", () => ({ usePathname: () => "/pricing" }));

test.each([KeyFileFields, NewPassphraseField])("a static page cannot render %o", (Fields) => {
  appOptions.staticPages = ["/blog/*"];
  expect(renderToString(<Fields />)).toContain("assphrase");
  appOptions.staticPages = ["/pricing"];
  expect(() => renderToString(<Fields />)).toThrow("/pricing takes a key");
});
