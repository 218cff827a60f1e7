/** The request header in which a page states whose it is. All tabs share one cookie. */
export const ACCOUNT_HEADER = "x-ecp-account";

/**
 * An app's own request states it in its `Referer` instead, as this parameter. A header of ours
 * would follow a redirect to another host, and make that host refuse the request.
 */
export const ACCOUNT_PARAMETER = "ecp-account";

export interface PageAccount {
  /** Without it the name stands in, though a later account can have the same. */
  id?: string;
  username: string;
}

/** The prefix keeps a name that looks like an id from passing for one. */
export function stateAccount({ id, username }: PageAccount): string {
  return id ?? `name:${encodeURIComponent(username)}`;
}

export function isStated(statement: string, { id, username }: Required<PageAccount>): boolean {
  return statement === id || statement === stateAccount({ username });
}
