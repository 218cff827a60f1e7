import { withEcp } from "./lib/config/with-ecp";

export default withEcp({
  // The starter's own build checks the types.
  typescript: { ignoreBuildErrors: true },
  rewrites: async () => ({
    beforeFiles: [{ source: "/before", destination: "/staff/people" }],
    afterFiles: [
      { source: "/after/:page", destination: "/staff/:page" },
      { source: "/tools", destination: "/key-tools" },
      { source: "/api/status", destination: "/api/health" },
      { source: "/elsewhere/:path*", destination: "https://example.invalid/:path*" },
    ],
    fallback: [
      { source: "/fallback/a/b/:page", destination: "/staff/:page" },
      { source: "/api/old/health", destination: "/api/health" },
    ],
  }),
});
