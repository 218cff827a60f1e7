export default function Page() {
  return <p>SECRET-note</p>;
}
