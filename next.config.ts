import type { NextConfig } from "next";
import { withEcp } from "./lib/config/with-ecp";

/** Next.js's own options, such as `basePath`, `images` and `output`. */
const config: NextConfig = {};

export default withEcp(config, {
  // Other origins that pages may use, such as { "img-src": ["https://cdn.example.com"] }.
  allowedHosts: {},
  // The names of your own guards, such as ["requireTeam"].
  guards: [],
  // Pages that are rendered once, at the build, such as ["/pricing", "/blog/*"].
  staticPages: [],
  // The most that someone who is signed in can send to a server action.
  uploadLimitBytes: 64 * 1024,
});
