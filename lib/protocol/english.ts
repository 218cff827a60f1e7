// Node.js needs the attribute, and Next.js cannot precompile with it, so `withEcp` skips this file.
export { default } from "../../messages/en.json" with { type: "json" };
