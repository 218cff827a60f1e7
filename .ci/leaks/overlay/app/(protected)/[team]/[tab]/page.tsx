export default function Page() {
  return <p>SECRET-tab</p>;
}
