import { requireSession as guard } from "@/lib/server/guards";

export const requireRole = (role: string) => guard({ role });
