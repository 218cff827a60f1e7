import type { Page, Request } from "@playwright/test";

/** The next such request reaches the server, and nothing of its answer reaches the browser. */
export async function loseAnswer(page: Page, isIt: (request: Request) => boolean) {
  let isLost = false;
  await page.route("**", async (route, request) => {
    if (isLost || !isIt(request)) return route.fallback();
    isLost = true;
    // Playwright's own client would keep the answer's cookie.
    const init = { method: request.method(), headers: await request.allHeaders() };
    await (await fetch(request.url(), { ...init, body: request.postData() })).text();
    await route.abort();
  });
}

export const endsWith = (path: string) => (request: Request) => request.url().endsWith(path);
