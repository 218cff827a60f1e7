import type { NextConfig } from "next";
import { withEcp } from "./lib/config/with-ecp";

const config: NextConfig = {
  basePath: process.env.BASE_PATH,
  output: process.env.STANDALONE ? "standalone" : undefined,
};

export default withEcp(config, {
  allowedHosts: { "img-src": ["https://cdn.example.com"], "connect-src": ["http://127.0.0.1:*"] },
  guards: ["requireTeam"],
  staticPages: ["/pricing"],
  uploadLimitBytes: 4 * 1024 * 1024,
});
