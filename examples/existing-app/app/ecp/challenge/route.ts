import { factor } from "@/lib/factor";

export const GET = factor.challenge;
