import type { NextConfig } from "next";
import { withEcp } from "./lib/config/with-ecp";

const config: NextConfig = {
  typedRoutes: true,
  cacheComponents: true,
  partialPrefetching: true,
  rewrites: async () => [{ source: "/papers", destination: "/documents" }],

  headers: async () => [
    {
      source: "/documents/:id/pdf",
      headers: [
        { key: "Content-Security-Policy", value: "frame-ancestors 'self'" },
        { key: "X-Frame-Options", value: "SAMEORIGIN" },
      ],
    },
  ],
};

export default withEcp(config, { uploadLimitBytes: 4 * 1024 * 1024 });
