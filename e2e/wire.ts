import { EventEmitter, once } from "node:events";
import http from "node:http";
import net from "node:net";
import { Duplex } from "node:stream";

/** Tells of each request that reaches a tapped server, with all the bytes of its body. */
export const wire = new EventEmitter<{ request: [http.IncomingMessage, Buffer] }>();

const tapped = new Set<string>();
export const isTapped = (url: string) => tapped.has(new URL(url).origin);

/** Stands before a server, and changes nothing. Playwright's own events leave files out of a body. */
export async function tap(serverUrl: string) {
  const url = new URL(serverUrl);
  const port = Number(url.port);
  const reader = http.createServer((request, response) => {
    const chunks: Buffer[] = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", () => {
      wire.emit("request", request, Buffer.concat(chunks));
      response.end();
    });
  });

  const relay = net.createServer((client) => {
    const copy = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
    reader.emit("connection", copy);
    const server = net.connect(port, "127.0.0.1");
    client.on("data", (chunk) => copy.push(chunk));
    client.on("error", () => server.destroy());
    server.on("error", () => client.destroy());
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  url.port = String((relay.address() as net.AddressInfo).port);
  tapped.add(url.origin);
  return { url: url.href.replace(/\/$/, ""), close: () => relay.close() };
}
