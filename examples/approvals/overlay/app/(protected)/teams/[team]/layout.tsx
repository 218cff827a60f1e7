import { requireTeam } from "./require-team";

export default async function TeamLayout({ children, params }: LayoutProps<"/teams/[team]">) {
  const { team } = await requireTeam(params);
  return <section aria-label={team}>{children}</section>;
}
