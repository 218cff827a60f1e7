const BASE_PATH = process.env.APP_BASE_PATH ?? "";

/** For `fetch`, `<a>` and `location`. `<Link>` and `redirect()` add the base path themselves. */
export function withBasePath(path: string): string {
  return path.startsWith("/") ? BASE_PATH + path : path;
}

export function withoutBasePath(path: string): string {
  const rest = path.slice(BASE_PATH.length);
  if (!path.startsWith(BASE_PATH) || /^[^/?#]/.test(rest)) return path;
  return rest.startsWith("/") ? rest : `/${rest}`;
}
