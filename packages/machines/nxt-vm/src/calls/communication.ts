import { bytesOf } from "../code/context.js";
import type { Peer } from "../contract.js";
import { QUEUE_COUNT, SLOT_COUNT, type Devices } from "../devices/devices.js";
import { INPUT, INPUT_COUNT, SensorType } from "../devices/inputs.js";
import { collect, Command, post, Status } from "../devices/messages.js";
import type { Call } from "./call.js";

const MAX_I2C_SIZE = 16;
const MAX_PACKET_SIZE = 256;
/** A slave's outboxes follow its inboxes. */
const INBOX_COUNT = QUEUE_COUNT / 2;
const ULTRASONIC = { address: 2, distance: 0x42, labels: ["V1.0", "LEGO", "Sonar"] };

function ultrasonic(
  distance: number,
  [address, register]: Uint8Array,
  length: number,
): Uint8Array | undefined {
  const registers = new Uint8Array(256 + MAX_I2C_SIZE);
  ULTRASONIC.labels.forEach((label, at) => registers.set(bytesOf(label), 8 * at));
  registers.fill(0xff, ULTRASONIC.distance, ULTRASONIC.distance + 8)[ULTRASONIC.distance] =
    distance;
  return address === ULTRASONIC.address ? registers.slice(register, register + length) : undefined;
}

function busStatus({ maps, rest }: Devices, port: number): Status {
  if (port >= INPUT_COUNT) return Status.InvalidChannel;
  const type = maps.Input.get(INPUT.type, port);
  const isDigital = type === SensorType.LowSpeed || type === SensorType.LowSpeed9V;
  if (!isDigital || maps.Input.get(INPUT.invalid, port)) return Status.NotReady;
  if (rest.time < rest.buses[port].end) return Status.Pending;
  return rest.buses[port].reply ? Status.Success : Status.BusError;
}

const busWrite: Call = [
  "nnan",
  (fields, devices) => {
    const { host, rest, inputs } = devices;
    const [port, request, length] = [fields.index(1), fields.bytes(2), fields.index(3)];
    const status = busStatus(devices, port);
    if (status === Status.InvalidChannel) return fields.answer(status);
    if (status === Status.NotReady || status === Status.Pending)
      return fields.answer(Status.NotReady);
    if (Math.max(request.length, length) > MAX_I2C_SIZE) return fields.answer(Status.InvalidSize);
    const reply = host.i2c
      ? host.i2c(port + 1, request, length)
      : ultrasonic(inputs.sensors[port].distance, request, length);
    // At 9,600 bits a second, a byte takes about a millisecond.
    rest.buses[port] = {
      end: rest.time + request.length + length + 1,
      reply: reply?.slice(0, length),
    };
    fields.answer(Status.Success);
  },
];

function peerOn({ rest, peers }: Devices, slot: number): Peer | undefined {
  const name = rest.isBluetoothOn ? rest.slots.at(slot) : undefined;
  return name === undefined ? undefined : peers.get(name);
}

function linkStatus(devices: Devices, slot: number): Status {
  if (slot >= SLOT_COUNT) return Status.InvalidChannel;
  return peerOn(devices, slot) ? Status.Success : Status.NotReady;
}

function send(devices: Devices, slot: number, packet: Uint8Array): void {
  const reply = peerOn(devices, slot)?.receive(packet);
  if (!reply) return;
  devices.rest.lastReply = reply;
  const [, command, status, inbox, size] = reply;
  if (command === Command.MessageRead && status === Status.Success)
    post(devices, inbox, reply.slice(5, 5 + size));
}

export const COMMUNICATION: Record<string, Call> = {
  CommLSWrite: busWrite,
  CommLSWriteEx: busWrite,

  CommLSCheckStatus: [
    "nnn",
    (fields, devices) => {
      const status = busStatus(devices, fields.index(1));
      fields.answer(status);
      fields.set(
        2,
        status === Status.Success ? (devices.rest.buses[fields.index(1)].reply?.length ?? 0) : 0,
      );
    },
  ],

  CommLSRead: [
    "nnan",
    (fields, devices) => {
      const status = busStatus(devices, fields.index(1));
      const bus = status === Status.Success ? devices.rest.buses[fields.index(1)] : undefined;
      fields.answer(status);
      fields.set(2, bus?.reply?.subarray(0, fields.index(3)) ?? []);
      if (bus) bus.reply = bus.reply?.slice(fields.index(3));
    },
  ],

  MessageWrite: [
    "nna",
    (fields, devices) => fields.answer(post(devices, fields.index(1), fields.bytes(2))),
  ],

  MessageRead: [
    "nnna",
    (fields, devices) => {
      const queue = fields.index(1);
      const [status, message] = collect(devices, queue, fields.number(2) !== 0);
      fields.answer(status);
      fields.set(3, message ?? "");
      // A master that finds nothing asks its slaves. What they have is there for the next read.
      for (
        let slot = 1;
        status === Status.EmptyMailbox && queue < INBOX_COUNT && slot < SLOT_COUNT;
        slot++
      ) {
        send(devices, slot, Uint8Array.of(0, Command.MessageRead, queue + INBOX_COUNT, queue, 1));
      }
    },
  ],

  CommBTCheckStatus: [
    "nn",
    (fields, devices) => fields.answer(linkStatus(devices, fields.index(1))),
  ],

  CommBTWrite: [
    "nna",
    (fields, devices) => {
      const [slot, packet] = [fields.index(1), fields.bytes(2)];
      const status =
        packet.length > MAX_PACKET_SIZE ? Status.InvalidSize : linkStatus(devices, slot);
      if (status === Status.Success) send(devices, slot, packet);
      fields.answer(status);
    },
  ],

  CommBTRead: ["n", (fields) => fields.answer(Status.NotReady)],

  BTPower: [
    "nn",
    (fields, { rest }) => {
      rest.isBluetoothOn = fields.number(1) !== 0;
      fields.answer(Status.Success);
    },
  ],

  BTConnection: [
    "nnan",
    (fields, { rest, peers }) => {
      const [connects, name, slot] = [fields.number(1) !== 0, fields.text(2), fields.index(3)];
      if (slot >= SLOT_COUNT) return fields.answer(Status.InvalidChannel);
      if (connects && !(rest.isBluetoothOn && peers.has(name)))
        return fields.answer(Status.NotReady);
      rest.slots[slot] = connects ? name : undefined;
      fields.answer(Status.Success);
    },
  ],

  ReadLastResponse: [
    "nnnna",
    (fields, { rest }) => {
      const reply = rest.lastReply;
      fields.answer(
        Status.Success,
        fields.number(1),
        Math.max(0, reply.length - 1),
        reply.at(1) ?? 0,
      );
      fields.set(4, reply.subarray(2));
      if (fields.number(1)) rest.lastReply = new Uint8Array();
    },
  ],
};

/** The enhanced firmware's RS-485 port, with nothing on the other end. */
export const SERIAL_PORT: Record<string, Call> = {
  CommHSControl: ["n", (fields) => fields.answer(Status.Success)],
  CommHSWrite: ["na", (fields) => fields.answer(Status.Success)],
  CommHSCheckStatus: ["nn", (fields) => fields.answer(0, 0)],
  CommHSRead: [
    "na",
    (fields) => {
      fields.answer(Status.Success);
      fields.set(1, "");
    },
  ],
};
