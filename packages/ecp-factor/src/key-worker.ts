import { carryOut, type Order } from "./browser/operations";

self.onmessage = async ({ data }: MessageEvent<Order>) => self.postMessage(await carryOut(data));
