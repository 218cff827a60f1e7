import "server-only";
import { z } from "zod";
import { AppError } from "@/lib/protocol/errors";
import { text } from "@/lib/protocol/schemas";
import type { User } from "./context";
import type { Queries } from "./database";

export const profile = z.object({
  email: z.email("must be an e-mail address").max(254).toLowerCase(),
  organisation: text(40),
});

export const onRegister: RegisterHook = async ({ user, profile, queries }) => {
  const slug = profile.organisation;
  if (!(await queries.organisation.count({ where: { slug } }))) {
    throw new AppError("no_organisation", "There is no such organisation.");
  }
  await queries.member.create({ data: { userId: user.id, email: profile.email, slug } });
};

type Registered = { user: User; profile: z.output<typeof profile>; queries: Queries };
type RegisterHook = (registered: Registered) => Promise<void>;
