import { StrictMode, Suspense, lazy } from "react";
import { createRoot } from "react-dom/client";

// Loaded apart, so that a page without the fields shows what they add.
const Forms = lazy(() => import("./forms.js"));

createRoot(document.querySelector("main")!).render(
  <StrictMode>
    <h1>The fields under Vite</h1>
    <Suspense>{location.search && <Forms />}</Suspense>
  </StrictMode>,
);
