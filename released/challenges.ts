export * from "../lib/server/sign-in/challenge-rules";
export * from "../lib/server/sign-in/challenges";
