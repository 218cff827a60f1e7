export * from "./errors";
export * from "./server/factor";
export * from "./server/store";
