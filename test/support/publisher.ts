import { sign } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import type { TestKey } from "./accounts";
import type { Issued } from "./openssl-ca";

type Answer = (body: Buffer, response: http.ServerResponse) => Uint8Array | string | void;

/** Where a test's CA publishes lists and answers OCSP, on loopback. Other paths are a 404. */
export async function startPublisher() {
  const answers = new Map<string, Answer>();
  const requests: string[] = [];
  const server = http.createServer(async (request, response) => {
    requests.push(request.url!);
    const answer = answers.get(request.url!) ?? answers.get(request.url!.replace(/[^/]*$/, "*"));
    if (!answer) return void response.writeHead(404).end();
    const body = answer(await buffer(request), response);
    if (body !== undefined) response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    requests,
    /** Gives the path's URL. One that ends in * takes any last part. A function that returns nothing leaves the request hanging. */
    publish(path: string, answer: Answer | Uint8Array | string) {
      answers.set(path, typeof answer === "function" ? answer : () => answer);
      return url + path;
    },
    stop: () => void server.close().closeAllConnections(),
  };
}

/** An issued key as the tests' clients use it, sending these issuers along. */
export function keyOf({ keyPem, certificatePem }: Issued, ...chain: Issued[]) {
  return {
    certificate: certificatePem + chain.map((it) => it.certificatePem).join(""),
    sign: (text: string) => sign("sha256", Buffer.from(text), keyPem).toString("hex"),
  } as TestKey;
}
