import { Reader } from "@vm/binary";
import { textOf } from "../code/context.js";
import { refuse } from "../data/scalars.js";
import type { Devices } from "./devices.js";
import { HANDLE_COUNT } from "./flash-state.js";
import { FileStatus, nameField, type Outcome } from "./flash.js";
import type { ModuleName } from "./io-map.js";
import { describeModule, findFirstModule, findNextModule, readMap, writeMap } from "./modules.js";

/** The commands of the Loader module, which are also LEGO's system commands. */
export enum LoaderCommand {
  OpenRead = 0x80,
  OpenWrite,
  Read,
  Write,
  Close,
  Delete,
  FindFirst,
  FindNext,
  Versions,
  OpenWriteLinear,
  OpenReadLinear,
  OpenWriteData,
  OpenAppendData,
  Crop,
  FindFirstModule = 0x90,
  FindNextModule,
  CloseModuleHandle,
  IoMapRead = 0x94,
  IoMapWrite,
  Boot = 0x97,
  SetBrickName,
  GetAddress = 0x9a,
  DeviceInfo,
  DeleteUserFlash = 0xa0,
  PollLength,
  Poll,
  Rename,
  BluetoothFactoryReset,
  SeekFromStart = 0xd1,
  SeekFromCurrent,
  SeekFromEnd,
  Position,
}

/** A command's arguments. */
export interface Request {
  /** A name, or a handle in its first byte, or a module's id in its first four. */
  subject: Uint8Array;
  /** It is read or filled in place, and never grows. */
  buffer: Uint8Array;
  length: number;
}

const ADDRESS_SIZE = 4;
const OFFSET_SIZE = 2;

/** The firmware would run on into other variables. */
function front(bytes: Uint8Array, size: number, what = "buffer"): Uint8Array {
  if (size <= bytes.length) return bytes.subarray(0, size);
  return refuse(`the loader needs ${size} bytes in the ${what}, which has ${bytes.length}`);
}

/** Carries a command out. One that the module does not have succeeds, and does nothing. */
export function runLoader(devices: Devices, command: LoaderCommand, request: Request): Outcome {
  const { flash } = devices;
  const { subject, buffer, length } = request;
  const name = textOf(subject);
  const handle = (): number => front(subject, 1, "file name")[0];
  const fill = (bytes: ArrayLike<number>, offset = 0): void =>
    front(buffer, offset + bytes.length).set(bytes, offset);
  const place = (): [id: number, offset: number] => [
    new Reader(front(subject, 4, "file name"), { littleEndian: true }).u32(),
    new Reader(front(buffer, OFFSET_SIZE), { littleEndian: true }).u16(),
  ];
  const giveFile = (outcome: Outcome): Outcome => {
    if (outcome[3] !== undefined) fill(nameField(outcome[3]));
    return outcome;
  };
  const giveModule = ([status, module]: [FileStatus, ModuleName?]): Outcome => {
    if (module) fill(describeModule(devices, module));
    return [status, 0];
  };

  switch (command) {
    case LoaderCommand.OpenRead:
      return flash.openRead(name);
    case LoaderCommand.OpenReadLinear: {
      const outcome = flash.openRead(name, true);
      // A real brick gives the file's address in flash, which no program can read through.
      if (outcome[0] === FileStatus.Success) fill(new Uint8Array(ADDRESS_SIZE));
      return outcome;
    }
    case LoaderCommand.OpenWrite:
      return flash.openWrite(name, length, "system");
    case LoaderCommand.OpenWriteLinear:
      return flash.openWrite(name, length, "linear");
    case LoaderCommand.OpenWriteData:
      return flash.openWrite(name, length, "data");
    case LoaderCommand.OpenAppendData:
      return flash.openAppend(name);
    case LoaderCommand.Read: {
      const [status, bytes] = flash.read(handle(), length);
      fill(bytes);
      return [status, handle(), status === FileStatus.IllegalHandle ? length : bytes.length];
    }
    case LoaderCommand.Write: {
      const [status, written] = flash.write(handle(), front(buffer, length & 0xffff));
      return [status, handle(), written];
    }
    case LoaderCommand.Close:
    case LoaderCommand.Crop:
      if (handle() >= HANDLE_COUNT) return [FileStatus.Success, handle()];
      return [flash[command === LoaderCommand.Crop ? "crop" : "close"](handle()), handle()];
    case LoaderCommand.SeekFromStart:
    case LoaderCommand.SeekFromCurrent:
    case LoaderCommand.SeekFromEnd:
      return [flash.seek(handle(), command - LoaderCommand.SeekFromStart, length | 0), handle()];
    case LoaderCommand.Position:
      return flash.tell(handle());
    case LoaderCommand.FindFirst:
      return giveFile(flash.findFirst(name));
    case LoaderCommand.FindNext:
      return giveFile(flash.findNext(handle()));
    case LoaderCommand.Rename:
      return flash.rename(name, textOf(buffer));
    case LoaderCommand.Delete:
      return flash.delete(name);
    case LoaderCommand.DeleteUserFlash:
      flash.erase();
      break;
    case LoaderCommand.FindFirstModule:
      return giveModule(findFirstModule(devices, name));
    case LoaderCommand.FindNextModule:
      return giveModule(findNextModule(devices));
    case LoaderCommand.CloseModuleHandle:
      devices.rest.moduleSearch.isOpen = false;
      break;
    case LoaderCommand.IoMapRead: {
      const [status, part] = readMap(devices, ...place(), length);
      if (part) fill(part, OFFSET_SIZE);
      return [status, 0, part?.length ?? 0];
    }
    case LoaderCommand.IoMapWrite: {
      const [status, part] = readMap(devices, ...place(), length);
      if (part)
        writeMap(devices, ...place(), front(buffer, OFFSET_SIZE + length).subarray(OFFSET_SIZE));
      return [status, 0, part?.length ?? 0];
    }
    default:
  }
  return [FileStatus.Success, 0];
}
