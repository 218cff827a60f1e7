import { once } from "node:events";
import net from "node:net";

/** A loopback port that was free a moment ago. */
export async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function isListening(port: number): Promise<boolean> {
  const socket = net.connect(port, "127.0.0.1");
  const answer = await once(socket, "connect").catch(() => null);
  socket.destroy();
  return answer !== null;
}
