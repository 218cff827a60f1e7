export default function AboutReportsPage() {
  return <h1>Approvers get a report each month.</h1>;
}
