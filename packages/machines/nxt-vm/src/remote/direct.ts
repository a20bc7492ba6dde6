import type { Reader } from "@vm/binary";
import { Contact } from "../bluetooth/links.js";
import { CommCommand, start } from "../bluetooth/requests.js";
import { NAME_SIZE } from "../bluetooth/tables.js";
import type { Devices } from "../devices/devices.js";
import { MAX_NAME_LENGTH, nameField } from "../devices/flash.js";
import { checkBus, MAX_I2C_SIZE, readBus, writeBus } from "../devices/i2c.js";
import { INPUT, INPUT_COUNT } from "../devices/inputs.js";
import { BATTERY, MINUTE, SLEEP_MINUTES, VOLUME } from "../devices/io-map.js";
import { collect, MAX_MESSAGE_SIZE, MESSAGE_READ, post, Status } from "../devices/messages.js";
import { OUTPUT, OUTPUT_COUNT, Update } from "../devices/motors.js";
import { MAX_VOLUME, SOUND } from "../devices/speaker.js";
import { CONTACT_COUNT, SLOT_COUNT } from "../devices/state.js";
import { long, padded, readName, word, type Handler } from "./reply.js";

enum Command {
  StartProgram,
  StopProgram,
  PlaySoundFile,
  PlayTone,
  SetOutputState,
  SetInputMode,
  GetOutputState,
  GetInputValues,
  ResetScaledValue,
  MessageWrite,
  ResetMotorPosition,
  GetBatteryLevel,
  StopSound,
  KeepAlive,
  BusStatus,
  BusWrite,
  BusRead,
  GetProgramName,
  DatalogRead = 0x19,
  DatalogSetTimes,
  GetContactCount,
  GetContactName,
  GetConnectionCount,
  GetConnectionName,
  SetProperty,
  GetProperty,
  ResetTachoCount,
}

enum Property {
  Bluetooth,
  Volume,
  SleepTimeout,
}

const SETTINGS = [OUTPUT.speed, OUTPUT.mode, OUTPUT.regulation, OUTPUT.turnRatio, OUTPUT.runState];
const COUNTS = [OUTPUT.tachLimit, OUTPUT.tachCount, OUTPUT.blockTachCount, OUTPUT.rotationCount];
const ALL_PORTS = 0xff;
/** The enhanced firmware numbers these groups of motors from 3, and from 0xfc. */
const GROUPS = [
  [0, 1],
  [0, 2],
  [1, 2],
  [0, 1, 2],
];
const MAX_DATALOG_SIZE = 60;
const AN_NXT = 1;

/** A command whose first byte is a port. For a wrong one it replies with `size` zeros. */
function onPort(
  count: number,
  size: number,
  run: (devices: Devices, port: number, reader: Reader) => number[],
): Handler {
  return (devices, reader) => {
    const port = reader.u8();
    if (port >= count) return padded([Status.IllegalValue], size + 1);
    return [Status.Success, ...run(devices, port, reader)];
  };
}

function flagMotor({ maps: { Output } }: Devices, port: number, flags: number): void {
  Output.set(OUTPUT.flags, Output.get(OUTPUT.flags, port) | flags, port);
}

function motorsOf({ firmware }: Devices, port: number): number[] | undefined {
  if (port < OUTPUT_COUNT) return [port];
  if (firmware === "standard" && port !== ALL_PORTS) return undefined;
  return GROUPS.at(port > ALL_PORTS - GROUPS.length ? port - ALL_PORTS - 1 : port - OUTPUT_COUNT);
}

function describeDevice(name: string | undefined): number[] {
  return [Status.Success, name === undefined ? 0 : AN_NXT, ...nameField(name ?? "", NAME_SIZE), 0];
}

const sleepTime = ({ maps }: Devices): number[] => long(maps.Ui.get(SLEEP_MINUTES) * MINUTE);
const volumeOf = ({ maps }: Devices): number => maps.Sound.get(SOUND.volume);

export const DIRECT_COMMANDS: Partial<Record<number, Handler>> = {
  // A brick runs one program, so another that is asked for never starts.
  [Command.StartProgram]: ({ flash }, reader) => [
    flash.content(readName(reader)) ? Status.Success : Status.IllegalValue,
  ],

  [Command.StopProgram]({ brick }) {
    brick.abort();
    return [Status.Success];
  },

  [Command.PlaySoundFile](devices, reader) {
    const [loops, name] = [reader.u8() > 0, readName(reader)];
    if (!devices.flash.content(name)) return [Status.IllegalValue];
    devices.speaker.playFile(name, loops, volumeOf(devices), devices.rest.time);
    return [Status.Success];
  },

  [Command.PlayTone](devices, reader) {
    devices.speaker.playTone(
      reader.u16(),
      reader.u16(),
      false,
      volumeOf(devices),
      devices.rest.time,
    );
    return [Status.Success];
  },

  [Command.StopSound]({ speaker, rest }) {
    speaker.stop(rest.time);
    return [Status.Success];
  },

  [Command.SetOutputState](devices, reader) {
    const { Output } = devices.maps;
    const ports = motorsOf(devices, reader.u8());
    const [values, limit] = [reader.bytes(SETTINGS.length), reader.u32()];
    for (const port of ports ?? []) {
      SETTINGS.forEach((field, at) => Output.set(field, values[at], port));
      Output.set(OUTPUT.tachLimit, limit, port);
      flagMotor(devices, port, Update.Mode | Update.Speed | Update.Limit);
    }
    return [ports ? Status.Success : Status.IllegalValue];
  },

  [Command.GetOutputState]: onPort(OUTPUT_COUNT, 22, ({ maps: { Output } }, port) => [
    port,
    ...SETTINGS.map((field) => Output.get(field, port)),
    ...COUNTS.flatMap((field) => long(Output.get(field, port))),
  ]),

  [Command.ResetMotorPosition]: onPort(OUTPUT_COUNT, 0, (devices, port, reader) => {
    flagMotor(devices, port, reader.u8() ? Update.ResetBlockCount : Update.ResetRotationCount);
    return [];
  }),

  [Command.ResetTachoCount]: onPort(OUTPUT_COUNT, 0, (devices, port) => {
    flagMotor(devices, port, Update.ResetCount);
    return [];
  }),

  [Command.SetInputMode]: onPort(INPUT_COUNT, 0, ({ maps: { Input } }, port, reader) => {
    const values = [reader.u8(), reader.u8(), 1];
    [INPUT.type, INPUT.mode, INPUT.invalid].forEach((field, at) =>
      Input.set(field, values[at], port),
    );
    return [];
  }),

  [Command.GetInputValues]: onPort(INPUT_COUNT, 13, ({ maps: { Input } }, port) => [
    port,
    Number(!Input.get(INPUT.invalid, port)),
    // No reading is calibrated, so the last value repeats the normalised one.
    0,
    Input.get(INPUT.type, port),
    Input.get(INPUT.mode, port),
    ...[INPUT.raw, INPUT.normalized, INPUT.scaled, INPUT.normalized].flatMap((field) =>
      word(Input.get(field, port)),
    ),
  ]),

  [Command.ResetScaledValue]: onPort(INPUT_COUNT, 0, ({ maps }, port) => {
    maps.Input.set(INPUT.scaled, 0, port);
    return [];
  }),

  [Command.BusStatus](devices, reader) {
    const port = reader.u8();
    return port < INPUT_COUNT ? checkBus(devices, port) : [Status.IllegalValue];
  },

  [Command.BusWrite](devices, reader) {
    const [port, count, replyLength] = reader.bytes(3);
    return [writeBus(devices, port, reader.bytes(count), replyLength)];
  },

  [Command.BusRead](devices, reader) {
    const port = reader.u8();
    if (port >= INPUT_COUNT) return [Status.IllegalValue];
    const [status, bytes] = readBus(devices, port, MAX_I2C_SIZE);
    return [status, bytes.length, ...padded(bytes, MAX_I2C_SIZE)];
  },

  [Command.MessageWrite](devices, reader) {
    const [queue, message] = [reader.u8(), reader.bytes(reader.u8())];
    const isText = message.at(-1) === 0 && message.length <= MAX_MESSAGE_SIZE;
    return [isText ? post(devices, queue, message) : Status.IllegalValue];
  },

  [MESSAGE_READ](devices, reader) {
    const [queue, inbox, removes] = reader.bytes(3);
    const [status, message = new Uint8Array()] = collect(devices, queue, removes > 0);
    return [status, inbox, message.length, ...padded(message, MAX_MESSAGE_SIZE)];
  },

  [Command.GetBatteryLevel]: ({ maps }) => [Status.Success, ...word(maps.Ui.get(BATTERY))],
  [Command.KeepAlive]: (devices) => [Status.Success, ...sleepTime(devices)],
  // The program is no file of the brick's, and so has no name.
  [Command.GetProgramName]: () => padded([Status.Success], MAX_NAME_LENGTH + 2),
  // The host has taken each entry as it was logged.
  [Command.DatalogRead]: () => padded([Status.EmptyMailbox], MAX_DATALOG_SIZE + 2),

  [Command.DatalogSetTimes]({ rest }, reader) {
    rest.sync = [reader.u32(), rest.time];
    return [Status.Success];
  },

  [Command.GetContactCount]: () => [Status.Success, CONTACT_COUNT],
  [Command.GetConnectionCount]: () => [Status.Success, SLOT_COUNT],
  [Command.GetConnectionName]: ({ rest }, reader) => describeDevice(rest.slots.at(reader.u8())),

  [Command.GetContactName]({ rest }, reader) {
    const contact = rest.contacts.at(reader.u8());
    return describeDevice(contact && contact.status & Contact.Known ? contact.name : undefined);
  },

  [Command.SetProperty](devices, reader) {
    const { Ui, Sound } = devices.maps;
    switch (reader.u8()) {
      case Property.Bluetooth:
        return [start(devices, reader.u8() ? CommCommand.On : CommCommand.Off)];
      case Property.Volume:
        Ui.set(VOLUME, Math.min(MAX_VOLUME, reader.u8()));
        Sound.set(SOUND.volume, Ui.get(VOLUME));
        return [Status.Success];
      case Property.SleepTimeout:
        Ui.set(SLEEP_MINUTES, reader.u32() / MINUTE);
        return [Status.Success];
      default:
        return [Status.UnknownCommand];
    }
  },

  [Command.GetProperty](devices, reader) {
    const values = [[Number(devices.rest.isBluetoothOn)], [volumeOf(devices)], sleepTime(devices)];
    const value = values.at(reader.u8());
    return value ? [Status.Success, ...value] : [Status.UnknownCommand];
  },
};
