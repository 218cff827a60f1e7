import Link from "next/link";
import { NarrowPage } from "@/components/shell/narrow-page";
import { Quote } from "./quote";

export const dynamic = "force-static";

export default function PricingPage() {
  return (
    <NarrowPage>
      <h1>Pricing</h1>
      <Quote />
      <Link href="/login">Sign in</Link>
    </NarrowPage>
  );
}
