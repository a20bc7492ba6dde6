import { DecodeError, Reader } from "@vm/binary";
import { BATTERY, type Devices } from "./devices.js";
import { OUTPUT, OUTPUT_COUNT, Update } from "./motors.js";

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
  UnknownCommand = -66,
  InsanePacket = -65,
}

export enum Command {
  PlayTone = 0x03,
  SetOutputState = 0x04,
  MessageWrite = 0x09,
  GetBatteryLevel = 0x0b,
  MessageRead = 0x13,
}

export const MAX_MESSAGE_SIZE = 59;
const QUEUE_LENGTH = 5;
const WANTS_NO_REPLY = 0x80;
const REPLY = 0x02;
const ALL_PORTS = 0xff;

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

/** Each returns its status, and then the rest of its reply. */
const COMMANDS: Partial<Record<number, (devices: Devices, reader: Reader) => number[]>> = {
  [Command.PlayTone]({ speaker, rest }, reader) {
    speaker.playTone(reader.u16(), reader.u16(), false, 3, rest.time);
    return [Status.Success];
  },

  [Command.SetOutputState]({ maps }, reader) {
    const port = reader.u8();
    const fields = [
      OUTPUT.speed,
      OUTPUT.mode,
      OUTPUT.regulation,
      OUTPUT.turnRatio,
      OUTPUT.runState,
    ];
    const [values, limit] = [reader.bytes(fields.length), reader.u32()];
    if (port >= OUTPUT_COUNT && port !== ALL_PORTS) return [Status.InvalidPort];
    for (const each of port === ALL_PORTS ? [0, 1, 2] : [port]) {
      fields.forEach((field, at) => maps.Output.set(field, values[at], each));
      maps.Output.set(OUTPUT.tachLimit, limit, each);
      maps.Output.set(OUTPUT.flags, Update.Mode | Update.Speed | Update.Limit, each);
    }
    return [Status.Success];
  },

  [Command.MessageWrite]: (devices, reader) => [
    post(devices, reader.u8(), reader.bytes(reader.u8())),
  ],

  [Command.GetBatteryLevel]({ maps }) {
    const millivolts = maps.Ui.get(BATTERY);
    return [Status.Success, millivolts & 0xff, millivolts >> 8];
  },

  [Command.MessageRead](devices, reader) {
    const [queue, inbox] = [reader.u8(), reader.u8()];
    const [status, message = new Uint8Array()] = collect(devices, queue, reader.u8() > 0);
    return [
      status,
      inbox,
      message.length,
      ...message,
      ...new Uint8Array(MAX_MESSAGE_SIZE - message.length),
    ];
  },
};

/** Carries a direct command out, and returns the reply if it asks for one. */
export function answer(devices: Devices, packet: Uint8Array): Uint8Array | undefined {
  if (packet.length < 2) return undefined;
  const [type, command] = packet;
  let reply: number[];
  try {
    const run = (type & ~WANTS_NO_REPLY) === 0 ? COMMANDS[command] : undefined;
    reply = run?.(devices, new Reader(packet.subarray(2), { littleEndian: true })) ?? [
      Status.UnknownCommand,
    ];
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    reply = [Status.InsanePacket];
  }
  return type & WANTS_NO_REPLY ? undefined : Uint8Array.from([REPLY, command, ...reply]);
}
