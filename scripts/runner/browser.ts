import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { programPath } from "../launcher/programs";
import { SetupError } from "../launcher/project";

const NAMES = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"];

function installedBrowsers(): string[] {
  const { PATH = "", PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": x86 } = process.env;
  return [
    ...[...NAMES, "microsoft-edge"].flatMap((name) =>
      PATH.split(path.delimiter).map((folder) => path.join(folder, name)),
    ),
    ...["Google Chrome", "Chromium", "Microsoft Edge"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...[PROGRAMFILES, x86, LOCALAPPDATA].flatMap((folder) =>
      folder
        ? [
            path.join(folder, "Google/Chrome/Application/chrome.exe"),
            path.join(folder, "Microsoft/Edge/Application/msedge.exe"),
          ]
        : [],
    ),
  ];
}

export function findBrowser(): string | undefined {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen)) throw new SetupError(`CHROMIUM_PATH names no file: ${chosen}`);
  return chosen || [...installedBrowsers(), chromium.executablePath()].find((it) => existsSync(it));
}

/** Leaves a browser where `findBrowser` will find it, or throws. */
export function ensureBrowser(): void {
  if (findBrowser()) return;

  console.error("No Chrome, Chromium or Edge is installed. Downloading Playwright's Chromium…");
  const download = [programPath("playwright"), "install", "--no-shell", "chromium"];
  spawnSync(process.execPath, download, { stdio: "inherit" });
  if (findBrowser()) return;

  if (process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    console.error("The download failed. Installing the system's chromium package with apt-get…");
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    const install = ["install", "--yes", "--no-install-recommends", "chromium"];
    for (const args of [["update"], install]) spawnSync("apt-get", args, { stdio: "inherit", env });
    if (findBrowser()) return;
  }
  throw new SetupError(
    "The tests need Chrome, Chromium or Edge. Install one, or set CHROMIUM_PATH.",
  );
}
