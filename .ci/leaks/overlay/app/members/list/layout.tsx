import type { ReactNode } from "react";
import { Suspense } from "react";
import { Sidebar } from "@/components/sidebar";
export default function Layout({ children }: { children: ReactNode }) {
  return (
    <>
      <Suspense>
        <Sidebar />
      </Suspense>
      {children}
    </>
  );
}
