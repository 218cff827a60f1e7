import { MAX_BODY_BYTES } from "./limits";

type Directive = "connect" | "font" | "frame" | "img" | "media" | "script" | "style";

/** What `next.config.ts` tunes. Browsers can read all of it. */
export interface AppOptions {
  /** Other origins that pages may use. Those in `script-src` count on static pages only. */
  allowedHosts: Partial<Record<`${Directive}-src` | "form-action", string[]>>;
  /** The names of your own guards, such as `requireTeam`. Each must refuse a stranger too. */
  guards: string[];
  /** Paths such as `/pricing` or `/blog/*`, whose pages are `force-static`. */
  staticPages: string[];
  /** The most that someone who is signed in can send to a server action. */
  uploadLimitBytes: number;
}

export const DEFAULT_OPTIONS: AppOptions = {
  allowedHosts: {},
  guards: [],
  staticPages: [],
  uploadLimitBytes: MAX_BODY_BYTES,
};

/** `withEcp` has Next.js write the options into the build. */
export const appOptions: AppOptions = {
  ...DEFAULT_OPTIONS,
  ...(JSON.parse(process.env.APP_OPTIONS ?? "{}") as Partial<AppOptions>),
};

export function isStaticPage(path: string, staticPages = appOptions.staticPages): boolean {
  return staticPages.some((page) =>
    page.endsWith("/*")
      ? path.startsWith(page.slice(0, -1))
      : path.replace(/\/$/, "") === page.replace(/\/$/, ""),
  );
}

/** For a route handler outside `/api`, whose body Next.js holds in memory for `proxy.ts`. */
export function handlerLimitBytes({ uploadLimitBytes }: AppOptions): number {
  return Math.max(uploadLimitBytes, 1024 * 1024);
}
