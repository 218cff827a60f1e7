import { phrase, translate, type Translator } from "@/lib/protocol/phrase";

// In this order, because each browser also names those after it.
const BROWSERS = {
  Edg: "Edge",
  OPR: "Opera",
  Firefox: "Firefox",
  FxiOS: "Firefox",
  Chrome: "Chrome",
  CriOS: "Chrome",
  Safari: "Safari",
};
const SYSTEMS = {
  iPhone: "iPhone",
  iPad: "iPad",
  Android: "Android",
  Windows: "Windows",
  CrOS: "ChromeOS",
  Macintosh: "macOS",
  Linux: "Linux",
};

/** A name to recognise a device by, such as "Firefox on Windows". A client can claim any. */
export function describeBrowser(userAgent: string, t?: Translator): string {
  const find = (names: Record<string, string>): string | undefined =>
    Object.entries(names).find(([mark]) => userAgent.includes(mark))?.[1];
  const [browser, system] = [find(BROWSERS), find(SYSTEMS)];
  if (!browser) return userAgent.slice(0, 40) || translate(phrase("devices.unknownBrowser"), t);
  return system ? translate(phrase("devices.browserOn", { browser, system }), t) : browser;
}
