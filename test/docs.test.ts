import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const pages = ["docs", "examples", "features", "packages", "released"]
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((it) => `${folder}/${it}`))
  .filter((file) => file.endsWith(".md"));

const prose = (page: string) => readFileSync(page, "utf8").replace(/^```[^]*?^```/gm, "");
const anchorsOf = (page: string) =>
  Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title!
      .replace(/\[(.*?)\]\(.*?\)/g, "$1")
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const rootPages = ["README.md", "SECURITY.md"].filter((page) => existsSync(page));

test.each([...rootPages, ...pages])("each link in %s leads somewhere", (page) => {
  const links = prose(page).matchAll(/\]\((?:<([^>]+)>|([^)]+))\)|^\[.+\]: (\S+)/gm);
  const dead = Array.from(links, ([, a, b, c]) => (a ?? b ?? c)!).filter((link) => {
    if (/^\w+:/.test(link)) return false;
    const [file, anchor] = link.split("#");
    const target = file ? path.join(page, "..", file) : page;
    return (
      !existsSync(target) ||
      (anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor))
    );
  });
  expect(dead).toEqual([]);
});
