// Every system's code runs here, so that no file or program can freeze the page.
import { messageOf } from "../parts/format.js";
import { Assistant } from "./assistant.js";
import { Inspector } from "./inspector.js";
import { Runner } from "./run/runner.js";
import { Sorter } from "./sorter.js";
import { Talker } from "./talker.js";

export interface Request {
  id: number;
  service: keyof Services;
  method: string;
  args: unknown[];
}

export type Reply = { id: number; result?: unknown; error?: string } | { update: unknown };

export type Services = typeof services;

const send = (reply: Reply): void => postMessage(reply);
const notify = (update: unknown): void => send({ update });
const services = {
  assistant: new Assistant(),
  inspector: new Inspector(),
  runner: new Runner(notify),
  sorter: new Sorter(),
  talker: new Talker(notify),
};

/** Requests are answered in order, although some wait for a system's code to load. */
let queue = Promise.resolve();

onmessage = ({ data: { id, service, method, args } }: MessageEvent<Request>): void => {
  const target = services[service] as unknown as Record<string, (...values: unknown[]) => unknown>;
  queue = queue
    .then(async () => send({ id, result: await target[method](...args) }))
    .catch((error: unknown) => send({ id, error: messageOf(error) }));
};
