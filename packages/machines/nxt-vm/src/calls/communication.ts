import { linkStatus, peerOn, send, sendPackets } from "../bluetooth/links.js";
import { CommCommand, request, start } from "../bluetooth/requests.js";
import { checkBus, readBus, writeBus } from "../devices/i2c.js";
import { collect, MESSAGE_READ, PacketType, post, Status } from "../devices/messages.js";
import { countIn, load, requestSerial, SERIAL, SERIAL_IN } from "../devices/serial.js";
import { SERIAL_OUT, SerialState, takeFrom } from "../devices/serial.js";
import { QUEUE_COUNT, SLOT_COUNT } from "../devices/state.js";
import { padded } from "../remote/reply.js";
import type { Call } from "./call.js";

const MAX_PACKET_SIZE = 256;
/** A slave's outboxes follow its inboxes. */
const INBOX_COUNT = QUEUE_COUNT / 2;
const SLAVE_SLOTS = [1, 2, 3];
const MAX_REPLY_SIZE = 64;
/** The size that the firmware assumes for each command whose reply varies in size: the largest. */
const REPLY_SIZES: Partial<Record<number, number>> = {
  0x20: 7,
  0x82: MAX_REPLY_SIZE,
  0x94: MAX_REPLY_SIZE,
  0xa2: MAX_REPLY_SIZE,
};
/** What each command of CommHSControl asks for. */
const SERIAL_CONTROLS = [SerialState.Enable, SerialState.Initialise, SerialState.Disable];

const busWrite: Call = [
  "nnan",
  (fields, devices) =>
    fields.answer(writeBus(devices, fields.index(1), fields.bytes(2), fields.index(3))),
];

export const COMMUNICATION: Record<string, Call> = {
  CommLSWrite: busWrite,
  CommLSWriteEx: busWrite,

  CommLSCheckStatus: [
    "nnn",
    (fields, devices) => {
      const [status, count] = checkBus(devices, fields.index(1));
      fields.answer(status, fields.index(1), count);
    },
  ],

  CommLSRead: [
    "nnan",
    (fields, devices) => {
      const [status, bytes] = readBus(devices, fields.index(1), fields.index(3));
      fields.answer(status);
      fields.set(2, bytes);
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
      if (status !== Status.EmptyMailbox || queue >= INBOX_COUNT) return;
      // A master that finds nothing asks its slaves. What they have is there for the next read.
      const packet = Uint8Array.of(PacketType.Direct, MESSAGE_READ, queue + INBOX_COUNT, queue, 1);
      const slaves = SLAVE_SLOTS.filter((slot) => peerOn(devices, slot));
      if (slaves.length === 0) return;
      sendPackets(devices, (sendOne) => slaves.forEach((slot) => sendOne(slot, packet)));
      fields.answer(Status.Pending);
    },
  ],

  CommBTCheckStatus: [
    "nn",
    (fields, devices) => {
      const slot = fields.index(1);
      fields.answer(slot < SLOT_COUNT ? linkStatus(devices, slot) : Status.InvalidPort);
    },
  ],

  CommBTWrite: [
    "nna",
    (fields, devices) => {
      const [slot, packet] = [fields.index(1), fields.bytes(2)];
      const status =
        packet.length > MAX_PACKET_SIZE ? Status.InvalidSize : linkStatus(devices, slot);
      if (status === Status.Success) send(devices, slot, packet);
      fields.answer(status === Status.Success ? Status.Pending : status);
    },
  ],

  BTPower: [
    "nn",
    (fields, devices) =>
      fields.answer(start(devices, fields.number(1) ? CommCommand.On : CommCommand.Off)),
  ],

  BTConnection: [
    "nnan",
    (fields, devices) => {
      const slot = fields.index(3);
      const command = fields.number(1) ? CommCommand.ConnectByName : CommCommand.Disconnect;
      fields.answer(start(devices, command, [slot, slot], fields.bytes(2)));
    },
  ],

  CommExecuteFunction: [
    "nnnnnan",
    (fields, devices) => {
      const [command, ...parameters] = [1, 2, 3, 4].map((at) => fields.index(at) & 0xff);
      const [accepted, ended] = request(devices, command, parameters, fields.bytes(5));
      fields.answer(accepted);
      fields.set(6, ended);
    },
  ],

  ReadLastResponse: [
    "nnnna",
    (fields, { rest }) => {
      const reply = rest.lastReply;
      const [, command, status] = reply;
      // After the status comes the rest of the reply, and then a zero.
      const size = Math.min(MAX_REPLY_SIZE, REPLY_SIZES[command] ?? reply.length);
      const buffer = size > 2 ? padded(reply.subarray(3, size), size - 2) : [];
      fields.answer(size > 2 ? status : Status.Success, fields.number(1), buffer.length);
      if (size > 2) fields.set(3, command);
      fields.set(4, buffer);
      if (fields.number(1)) rest.lastReply = new Uint8Array();
    },
  ],
};

/** The enhanced firmware's RS-485 port. A request returns the state that it puts the port in. */
export const SERIAL_PORT: Record<string, Call> = {
  CommHSControl: [
    "nnn",
    (fields, devices) => {
      const { Comm } = devices.maps;
      const state = SERIAL_CONTROLS.at(fields.index(1));
      for (const ring of [SERIAL_IN, SERIAL_OUT]) load(Comm, ring, []);
      if (state === SerialState.Initialise) {
        Comm.set(SERIAL.speed, fields.index(2));
        if (fields.values.length > 3) Comm.set(SERIAL.mode, fields.index(3));
      }
      fields.answer(state ?? Comm.get(SERIAL.state));
      if (state) requestSerial(devices, state);
    },
  ],

  CommHSWrite: [
    "na",
    (fields, devices) => {
      const bytes = fields.bytes(1);
      if (bytes.length > SERIAL_OUT[1]) return fields.answer(Status.InvalidSize);
      const { Comm } = devices.maps;
      Comm.attempt(() => {
        load(Comm, SERIAL_OUT, bytes);
        requestSerial(devices, SerialState.Send);
      });
      fields.answer(SerialState.Send);
    },
  ],

  CommHSCheckStatus: ["nn", (fields, { maps }) => fields.answer(0, countIn(maps.Comm, SERIAL_IN))],

  CommHSRead: [
    "na",
    (fields, { maps }) => {
      // Older compilers give no length, and mean all that there is.
      const most = fields.values.length > 2 ? fields.index(2) : Infinity;
      if (countIn(maps.Comm, SERIAL_IN) > 0) fields.answer(Status.Success);
      fields.set(1, takeFrom(maps.Comm, SERIAL_IN, most));
    },
  ],
};
