import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";

export const generateMetadata = titled("admin.title");

const Team = async () => <p>{await Promise.resolve("SECRET-team")}</p>;

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <>
      <Team />
      {children}
    </>
  );
}
