import Link from "next/link";
import { auth } from "@/auth";
import { NarrowPage } from "@/components/shell/narrow-page";
import { Quote } from "./quote";

export const dynamic = "force-static";

export default async function PricingPage() {
  return (
    <NarrowPage>
      <h1>Pricing</h1>
      <Quote />
      {!(await auth()) && <Link href="/login">Sign in</Link>}
    </NarrowPage>
  );
}
