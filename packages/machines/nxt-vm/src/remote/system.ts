import { addressOf, BRICK_NAME, NAME_SIZE } from "../bluetooth/tables.js";
import type { Devices } from "../devices/devices.js";
import { FileStatus, nameField, type Outcome } from "../devices/flash.js";
import type { ModuleName } from "../devices/io-map.js";
import { LoaderCommand, runLoader } from "../devices/loader.js";
import { describeModule, findFirstModule, findNextModule } from "../devices/modules.js";
import { readMap, writeMap } from "../devices/modules.js";
import { countIn, SERIAL_IN, takeFrom, USB_POLL } from "../devices/serial.js";
import { SLOT_COUNT } from "../devices/state.js";
import { long, padded, readName, word, type Handler } from "./reply.js";

const PROTOCOL_VERSION = 0x017c;
const FIRMWARE_VERSIONS = { standard: 0x011d, enhanced: 0x0120 };
const MAX_MAP_READ = 119;
const MAX_POLL = 121;
const MODULE_SIZE = 30;
const FAILED = FileStatus.Failed >> 8;
/** The files that the firmware runs in place. */
const PROGRAM = /\.(rxe|sys|rtm)/i;

const head = ([status, handle]: Outcome): number[] => [status >> 8, handle];
const withLength = (outcome: Outcome): number[] => [...head(outcome), ...long(outcome[2] ?? 0)];

function withFile(outcome: Outcome): number[] {
  const [, , length = 0, name = ""] = outcome;
  return [...head(outcome), ...nameField(name), ...long(length)];
}

function withModule(devices: Devices, [status, name]: [FileStatus, ModuleName?]): number[] {
  return [status >> 8, 0, ...padded(name ? describeModule(devices, name) : [], MODULE_SIZE)];
}

/** A command that takes only a handle. */
const plain: Handler = (devices, reader, command) => {
  const request = { subject: reader.bytes(1), buffer: new Uint8Array(), length: 0 };
  return head(runLoader(devices, command, request));
};

const create: Handler = ({ flash }, reader, command: LoaderCommand) => {
  const [name, size] = [readName(reader), reader.u32()];
  const isLinear = command === LoaderCommand.OpenWriteLinear || PROGRAM.test(name);
  if (command !== LoaderCommand.OpenWriteData)
    return head(flash.openWrite(name, size, isLinear ? "linear" : "system"));
  return head(isLinear ? [FileStatus.IllegalName, 0] : flash.openWrite(name, size, "data"));
};

export const SYSTEM_COMMANDS: Partial<Record<number, Handler>> = {
  [LoaderCommand.OpenWrite]: create,
  [LoaderCommand.OpenWriteLinear]: create,
  [LoaderCommand.OpenWriteData]: create,
  [LoaderCommand.Close]: plain,
  [LoaderCommand.Crop]: plain,
  [LoaderCommand.CloseModuleHandle]: plain,
  [LoaderCommand.OpenRead]: ({ flash }, reader) => withLength(flash.openRead(readName(reader))),
  [LoaderCommand.OpenAppendData]: ({ flash }, reader) =>
    withLength(flash.openAppend(readName(reader))),
  [LoaderCommand.FindFirst]: ({ flash }, reader) => withFile(flash.findFirst(readName(reader))),
  [LoaderCommand.FindNext]: ({ flash }, reader) => withFile(flash.findNext(reader.u8())),
  [LoaderCommand.FindNextModule]: (devices) => withModule(devices, findNextModule(devices)),
  [LoaderCommand.FindFirstModule]: (devices, reader) =>
    withModule(devices, findFirstModule(devices, readName(reader))),

  [LoaderCommand.Read]({ flash }, reader) {
    const [handle, length] = [reader.u8(), reader.u16()];
    const [status, bytes] = flash.read(handle, length);
    return [status >> 8, handle, ...word(length), ...padded(bytes, length)];
  },

  [LoaderCommand.Write]({ flash }, reader) {
    const handle = reader.u8();
    const [status, written] = flash.write(handle, reader.bytes(reader.remaining));
    return [status >> 8, handle, ...word(written)];
  },

  [LoaderCommand.Delete]({ flash }, reader) {
    const name = readName(reader);
    return [flash.delete(name)[0] >> 8, ...nameField(name)];
  },

  [LoaderCommand.Rename]({ flash }, reader) {
    const [from, to] = [readName(reader), readName(reader)];
    return [...head(flash.rename(from, to)), ...nameField(from), ...nameField(to)];
  },

  [LoaderCommand.DeleteUserFlash]({ flash }) {
    flash.erase();
    return [FileStatus.Success];
  },

  [LoaderCommand.IoMapRead](devices, reader) {
    const [id, offset, size] = [reader.u32(), reader.u16(), Math.min(MAX_MAP_READ, reader.u16())];
    const [status, part = []] = readMap(devices, id, offset, size);
    return [status >> 8, ...long(id), ...word(part.length), ...padded(part, size)];
  },

  [LoaderCommand.IoMapWrite](devices, reader) {
    const [id, offset, bytes] = [reader.u32(), reader.u16(), reader.bytes(reader.u16())];
    const status = writeMap(devices, id, offset, bytes);
    return [status >> 8, ...long(id), ...word(status === FileStatus.Success ? bytes.length : 0)];
  },

  [LoaderCommand.Versions]: ({ firmware }) => [
    FileStatus.Success,
    ...word(PROTOCOL_VERSION),
    ...word(FIRMWARE_VERSIONS[firmware]),
  ],

  [LoaderCommand.SetBrickName]({ maps }, reader) {
    maps.Comm.bytes.set(nameField(readName(reader), NAME_SIZE), BRICK_NAME);
    return [FileStatus.Success];
  },

  [LoaderCommand.GetAddress]: ({ brick }) => [FileStatus.Success, ...addressOf(brick.peer.name)],

  [LoaderCommand.DeviceInfo]: ({ maps, brick, flash }) => [
    FileStatus.Success,
    ...maps.Comm.bytes.subarray(BRICK_NAME, BRICK_NAME + NAME_SIZE - 1),
    ...addressOf(brick.peer.name),
    // The strength of each link, which the firmware never measures.
    ...padded([], SLOT_COUNT),
    ...long(flash.free),
  ],

  [LoaderCommand.PollLength]({ maps }, reader) {
    const buffer = reader.u8();
    return [FileStatus.Success, buffer, countIn(maps.Comm, buffer ? SERIAL_IN : USB_POLL)];
  },

  [LoaderCommand.Poll]({ maps }, reader) {
    const [buffer, size] = reader.bytes(2);
    if (size > MAX_POLL) return [FAILED, buffer, 0];
    const bytes = takeFrom(maps.Comm, buffer ? SERIAL_IN : USB_POLL, size);
    return [FileStatus.Success, buffer, bytes.length, ...padded(bytes, size)];
  },

  // A real brick refuses these two over Bluetooth.
  [LoaderCommand.Boot]: () => padded([FAILED], 5),
  [LoaderCommand.BluetoothFactoryReset]: () => [FAILED],
};
