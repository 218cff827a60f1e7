/** Who an authority says a key's holder is. `authority` and `id` together name one person. */
export interface Identity {
  /** The name under which the operator added it. */
  authority: string;
  id: string;
  /** For display. Two people may share it, and a renewed certificate may change it. */
  name: string;
}

/** `true` asks for any authority's identity, and a name for that one's. */
export interface IdentityOption {
  identity?: boolean | string;
}

/** `{ identity: undefined }`, as from a setting that is missing, lets nobody in. */
export function hasIdentity(held: Identity | undefined, options: IdentityOption): boolean {
  if (!("identity" in options) || options.identity === false) return true;
  return held !== undefined && (options.identity === true || options.identity === held.authority);
}
