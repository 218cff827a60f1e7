import { ECPAuthError } from "@/lib/protocol/errors";
import { changeAccount, type Actor } from "./accounts/change-account";
import { endLinksMadeBy } from "./accounts/pending-links";

/** The role that opens `/admin`. Every other role means what your guards make of it. */
export const ADMIN_ROLE = "admin";

/** False if the account had the role already. */
export async function addRole(actor: Actor, role: string): Promise<boolean> {
  checkRole(role);
  return changeAccount(actor, async (queries, record) => {
    const data = { userId: actor.user.id, role };
    const { count } = await queries.roleGrant.createMany({ data, skipDuplicates: true });
    if (count > 0) record("role_added", role, { role });
    return count > 0;
  });
}

/** False if the account did not have the role. */
export async function removeRole(actor: Actor, role: string): Promise<boolean> {
  checkRole(role);
  return changeAccount(actor, async (queries, record) => {
    const where = { userId: actor.user.id, role };
    const { count } = await queries.roleGrant.deleteMany({ where });
    if (count === 0) return false;
    const isAdmin = await queries.roleGrant.count({ where: { ...where, role: ADMIN_ROLE } });
    if (!isAdmin) await endLinksMadeBy(queries, actor.user.id);
    record("role_removed", role, { role });
    return true;
  });
}

export function checkRole(role: string): void {
  if (!/^[a-z][a-z0-9_-]{0,31}$/.test(role)) throw new ECPAuthError("invalid_role");
}
