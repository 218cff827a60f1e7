export default function Page() {
  return <p>SECRET-staff</p>;
}
