import { integerOption, OptionError } from "@vm/machine";
import { MAX_SIZE } from "../elf/rules.js";

/** The resources of Annex A, in bytes unless noted. The standard gives no values; these are ours. */
export interface Resources {
  /** How many registers there are. A sixteenth of it is the control stack's size. Default: 16384. */
  registerFileSize: number;
  /** The addresses from `DATA_BASE_ADDRESS` on, for everything below. Default: 32 MiB. */
  addressableDataSize: number;
  /** The top of those addresses, above the stack, where messages arrive. Default: 64 KiB, or a quarter. */
  vmReservedSize: number;
  /** The most code that a client may have. Default: 1 MiB. */
  codeSize: number;
  /** The size of the stack until the client asks for another. Default: 64 KiB, or a quarter. */
  defaultStackSize: number;
  /** What data, heap and stack may take together. Default: all that is addressable and not reserved. */
  minRam: number;
}

/** How far ENTER moves the window. A window is twice as wide. */
export const WINDOW_STEP = 16;
export const WINDOW_SIZE = 32;
export const FRAME_POINTER = 0;
export const STACK_POINTER = 16;

/** Code addresses must stay within what a far branch can span in either direction. */
export const MAX_CODE_SIZE = 2 ** 24;
const MAX_REGISTERS = 2 ** 24;
const MIN_RESERVED_SIZE = 64;

export function resolveResources(given: Partial<Resources>): Resources {
  const check = (
    name: keyof Resources,
    usual: number,
    min: number,
    max: number,
    unit = 4,
  ): number => {
    const value = integerOption(name, given[name] ?? usual, min, max);
    if (value % unit === 0) return value;
    throw new OptionError(`${name} must be a multiple of ${unit}, but is ${value}`);
  };
  const addressableDataSize = check("addressableDataSize", 2 ** 25, MIN_RESERVED_SIZE, MAX_SIZE);
  const vmReservedSize = check(
    "vmReservedSize",
    Math.max(MIN_RESERVED_SIZE, usualShare(addressableDataSize)),
    MIN_RESERVED_SIZE,
    addressableDataSize,
  );
  const unreserved = addressableDataSize - vmReservedSize;
  const minRam = check("minRam", unreserved, 0, unreserved);
  return {
    registerFileSize: check("registerFileSize", 2 ** 14, WINDOW_SIZE, MAX_REGISTERS, WINDOW_STEP),
    addressableDataSize,
    vmReservedSize,
    codeSize: check("codeSize", 2 ** 20, 0, MAX_CODE_SIZE, 1),
    defaultStackSize: check("defaultStackSize", usualShare(minRam), 0, minRam),
    minRam,
  };
}

/** 64 KiB, or about a quarter of a whole that is too small for that. */
function usualShare(whole: number): number {
  return Math.min(2 ** 16, 4 * Math.floor(whole / 16));
}
