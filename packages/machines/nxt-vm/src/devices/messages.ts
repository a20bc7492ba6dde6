import type { Devices } from "./devices.js";

/** The statuses of the calls that communicate. */
export enum Status {
  Success = 0,
  Pending = 32,
  EmptyMailbox = 64,
  InvalidPort = -16,
  InvalidQueue = -18,
  InvalidSize = -19,
  NotReady = -32,
  InvalidChannel = -33,
  BusError = -35,
  IllegalValue = -64,
  InsanePacket = -65,
  UnknownCommand = -66,
}

/** The first byte of a packet. */
export enum PacketType {
  Direct,
  System,
  Reply,
  /** A flag on the first two. */
  WantsNoReply = 0x80,
}

export const MESSAGE_READ = 0x13;
export const MAX_MESSAGE_SIZE = 59;
const QUEUE_LENGTH = 5;

export function post({ rest }: Devices, queue: number, message: Uint8Array): Status {
  const messages = rest.mailboxes.at(queue);
  if (!messages) return Status.InvalidQueue;
  if (message.length > MAX_MESSAGE_SIZE) return Status.InvalidSize;
  if (messages.push(message) > QUEUE_LENGTH) messages.shift();
  return Status.Success;
}

export function collect({ rest }: Devices, queue: number, removes: boolean): [Status, Uint8Array?] {
  const messages = rest.mailboxes.at(queue);
  const message = removes ? messages?.shift() : messages?.at(0);
  return message
    ? [Status.Success, message]
    : [messages ? Status.EmptyMailbox : Status.InvalidQueue];
}

/** Keeps another device's reply, and delivers the message in it if it has one. */
export function takeReply(devices: Devices, reply: Uint8Array): void {
  devices.rest.lastReply = reply.slice();
  const [, command, status, inbox, size] = reply;
  if (command === MESSAGE_READ && status === Status.Success && size > 0)
    post(devices, inbox, reply.slice(5, 5 + size));
}
