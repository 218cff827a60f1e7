export default function Page() {
  return <p>Card</p>;
}
