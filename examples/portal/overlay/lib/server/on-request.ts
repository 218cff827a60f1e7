import "server-only";
import { NextResponse, type NextRequest } from "next/server";
import { inBackground } from "./background";
import { database } from "./database";

export function onRequest(request: NextRequest): NextResponse | undefined {
  if (request.headers.get("sec-fetch-dest") === "document") inBackground("count", countVisit);

  // harbour.example.com/ is the page /org/harbour.
  const tenant = /^([a-z]+)\.(localhost|example\.com)\b/.exec(request.headers.get("host") ?? "");
  const url = request.nextUrl.clone();
  if (!tenant || tenant[1] === "www" || !["/", "/members"].includes(url.pathname)) return;
  url.pathname = `/org/${tenant[1]}${url.pathname}`;
  return NextResponse.rewrite(url);
}

async function countVisit(): Promise<void> {
  const day = new Date().toISOString().slice(0, 10);
  const update = { count: { increment: 1 } };
  await database().visits.upsert({ where: { day }, create: { day, count: 1 }, update });
}
