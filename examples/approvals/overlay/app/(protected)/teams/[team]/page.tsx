import { requireTeam } from "./require-team";

export default async function TeamPage({ params }: PageProps<"/teams/[team]">) {
  const { team } = await requireTeam(params);
  return <h1>CONFIDENTIAL budget of {team}</h1>;
}
