import { currentSession } from "@/lib/server/guards";
import AuthLayout from "../(auth)/layout";
import ProtectedLayout from "../(protected)/layout";

/** Anyone may use the tools, and someone who is signed in keeps the navigation. */
export default async function KeyToolsLayout(
  props: LayoutProps<"/key-tools">,
): Promise<React.ReactNode> {
  const Layout = (await currentSession()) ? ProtectedLayout : AuthLayout;
  return <Layout {...props} />;
}
