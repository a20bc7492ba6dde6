import { publish } from "../bluetooth/tables.js";
import { long, word } from "../remote/reply.js";
import type { Devices } from "./devices.js";
import { matches } from "./flash-state.js";
import { FileStatus, nameField } from "./flash.js";
import { MODULES, type Field, type ModuleName } from "./io-map.js";
import { updateSerial } from "./serial.js";

/** The order in which a search meets them. */
const ORDER: ModuleName[] = [
  "Comm",
  "Input",
  "Button",
  "Display",
  "Loader",
  "Low Speed",
  "Output",
  "Sound",
  "IOCtrl",
  "Command",
  "Ui",
];

const TICK: Field = [20, 4];
const FREE_FLASH: Field = [4, 4];
const POWER: Field = [0, 2];
/** To switch off, and to wait for new firmware. */
const POWER_ORDERS = [0x5a00, 0xa55a];
const FORCE_OFF: Field = [39, 1];
const DEACTIVATE: Field = [31, 1];

export const idOf = (name: ModuleName): number => MODULES[name][0];

/** Starts a search for modules by a pattern like a file's. Only one can be open. */
export function findFirstModule(devices: Devices, pattern: string): [FileStatus, ModuleName?] {
  if (devices.rest.moduleSearch.isOpen) return [FileStatus.NoHandles];
  devices.rest.moduleSearch = { isOpen: true, pattern, next: 0 };
  return findNextModule(devices);
}

export function findNextModule({ rest: { moduleSearch } }: Devices): [FileStatus, ModuleName?] {
  const { pattern, next } = moduleSearch;
  const name = ORDER.slice(next).find((each) => matches(`${each}.mod`, pattern));
  if (!name) return [FileStatus.NoModule];
  moduleSearch.next = ORDER.indexOf(name) + 1;
  return [FileStatus.Success, name];
}

/** A module's name, its id, the size of its code (always 0) and that of its map. */
export function describeModule({ maps }: Devices, name: ModuleName): number[] {
  const size = maps[name].bytes.length;
  return [...nameField(`${name}.mod`), ...long(idOf(name)), ...long(0), ...word(size)];
}

/** A part of a module's map, with the fields that mirror something else filled in. It is no copy. */
export function readMap(
  devices: Devices,
  id: number,
  offset: number,
  size: number,
): [FileStatus, Uint8Array?] {
  const { maps, rest, flash } = devices;
  const name = ORDER.find((each) => idOf(each) === id);
  if (!name) return [FileStatus.NoModule];
  maps.Command.set(TICK, rest.time);
  maps.Loader.set(FREE_FLASH, flash.free);
  if (name === "Comm" || name === "Ui") publish(devices);
  const { bytes } = maps[name];
  if (offset + size > bytes.length) return [FileStatus.OutOfBounds];
  return [FileStatus.Success, bytes.subarray(offset, offset + size)];
}

export function writeMap(
  devices: Devices,
  id: number,
  offset: number,
  bytes: Uint8Array,
): FileStatus {
  const { maps, rest, speaker, brick } = devices;
  const [status, part] = readMap(devices, id, offset, bytes.length);
  if (!part) return status;
  if (id === idOf("Comm")) {
    maps.Comm.attempt(() => {
      part.set(bytes);
      updateSerial(devices);
    });
  } else {
    part.set(bytes);
  }
  rest.hasDrawn ||= id === idOf("Display");
  speaker.update(rest.time);
  const isOff = POWER_ORDERS.includes(maps.IOCtrl.get(POWER)) || maps.Ui.get(FORCE_OFF) > 0;
  if (isOff || maps.Command.get(DEACTIVATE)) brick.abort();
  return status;
}
