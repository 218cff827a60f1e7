import type { NextConfig } from "next";

export default { assetPrefix: process.env.CDN_URL } satisfies NextConfig;
