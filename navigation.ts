import type { NavigationLink } from "@/components/shell/navigation";

/** Your links, below the dashboard's. Hiding one protects nothing: its page's guard does that. */
export const navigation: NavigationLink[] = [
  // { path: "/reports", label: "Reports", role: "staff" },
];
