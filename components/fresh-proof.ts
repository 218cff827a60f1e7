// A released recipe imports this by a relative path, which `released/paths.json` cannot map.
export * from "./forms/fresh-proof";
