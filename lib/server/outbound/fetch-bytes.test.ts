import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, afterEach, beforeEach, expect, test, vi } from "vitest";
import { fetchBytes } from "./fetch-bytes";

async function listen(server: http.Server): Promise<string> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterAll(() => server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const origin = await listen(
  http.createServer(({ url }, response) => {
    if (url === "/dripping") response.write("x");
    else response.end(url === "/large" ? "x".repeat(1001) : "direct");
  }),
);

/** As a company's does, it answers plain HTTP itself, and sees of HTTPS only the tunnel. */
const seen: string[] = [];
const proxy = await listen(
  http
    .createServer(({ method, url, headers }, response) => {
      seen.push(`${method} ${url} ${headers["proxy-authorization"]}`);
      response.end("proxied");
    })
    .on("connect", ({ url }, socket) => {
      seen.push(`CONNECT ${url}`);
      socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    }),
);

const read = async (url: string, seconds = 20, init = {}) =>
  Buffer.from(await fetchBytes(url, { maxBytes: 1000, seconds }, init)).toString();

beforeEach(() => {
  seen.length = 0;
  const names = Object.keys(process.env).filter((name) => /_proxy$/i.test(name));
  for (const name of names) vi.stubEnv(name, undefined);
});
afterEach(() => void vi.unstubAllEnvs());

test("an answer is cut off at its limits of size and time", async () => {
  await expect(read(`http://${origin}/large`)).rejects.toThrow("more than 1,000 bytes");
  await expect(read(`http://${origin}/dripping`, 0.2)).rejects.toThrow("took over");
});

test.each(["HTTP_PROXY", "http_proxy"])("plain HTTP goes to %s, with no tunnel", async (name) => {
  vi.stubEnv(name, `http://ann:secret@${proxy}`);
  const post = { method: "POST", body: Uint8Array.of(1) };
  expect(await read(`http://${origin}/ocsp`, 20, post)).toBe("proxied");
  expect(seen).toEqual([`POST http://${origin}/ocsp Basic ${btoa("ann:secret")}`]);
});

test("HTTPS asks HTTPS_PROXY for a tunnel, and plain HTTP does not", async () => {
  vi.stubEnv("HTTPS_PROXY", `http://${proxy}`);
  await expect(read(`https://${origin}/`)).rejects.toThrow("cannot be reached");
  expect(await read(`http://${origin}/`)).toBe("direct");
  expect(seen).toEqual([`CONNECT ${origin}`]);
});

test("a host in NO_PROXY is asked directly", async () => {
  vi.stubEnv("HTTP_PROXY", `http://${proxy}`);
  vi.stubEnv("NO_PROXY", "ca.test, 127.0.0.1");
  expect(await read(`http://${origin}/`)).toBe("direct");
});

test("a malformed proxy is a failure that does not quote its password", async () => {
  vi.stubEnv("HTTP_PROXY", "http://ann:secret@");
  await expect(read(`http://${origin}/`)).rejects.toThrow(/^(?!.*secret).*Invalid URL/);
});
