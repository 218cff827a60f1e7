import type { ReactNode } from "react";
import { requireRole } from "./require-role";

export default async function Layout(props: { children: ReactNode; side: ReactNode }) {
  await requireRole("staff");
  return [props.children, props.side];
}
