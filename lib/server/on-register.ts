import "server-only";
import { z } from "zod";
import type { User } from "./context";
import type { Queries } from "./database";

/** Yours to fill in: what else a new user must give. `components/profile-fields.tsx` asks for it. */
export const profile = z.object({});

/** Runs in the account's transaction, once the user's row exists. A throw leaves no account. */
export const onRegister: RegisterHook = async () => {};

type Registered = { user: User; profile: z.output<typeof profile>; queries: Queries };
type RegisterHook = (registered: Registered) => Promise<void>;
