import { integerOption, OptionError, type HostPort } from "@vm/machine";
import {
  ADDRESS_MASK,
  FP,
  GENERAL_REGISTER_COUNT,
  MMIO_START,
  REGISTER_NAMES,
  resetAddress,
  Since,
  SP,
  versionOf,
  type CpuOptions,
} from "../architecture.js";
import { checkImageSize } from "../decode.js";
import { writeFlags } from "./flags.js";
import { Cell } from "./layout.js";
import { State } from "./state.js";

/** How the CPU starts. */
export interface ResetOptions extends CpuOptions {
  /** The instructions between timer interrupts, from v3. 0 turns the timer off. Default: 256. */
  timerPeriod?: number;
  /** Values that replace those of the reset, for `R0` to `R15`, `PC`, `SP`, `FP` and `EPC`. */
  registers?: Readonly<Record<string, number | bigint>>;
}

const DEFAULT_TIMER_PERIOD = 256;
/** Keeps the compiled engine's counting within 32 bits. */
const MAX_TIMER_PERIOD = 2 ** 30;

export function reset(image: Uint8Array, port: HostPort, options: ResetOptions): State {
  checkImageSize(image);
  const version = versionOf(options);
  const { timerPeriod = DEFAULT_TIMER_PERIOD, registers = {} } = options;
  integerOption("timerPeriod", timerPeriod, 0, MAX_TIMER_PERIOD);
  const state = new State(version, version >= Since.Traps ? timerPeriod : 0, port);
  state.bytes.set(image);
  state.pc = resetAddress(version);
  state.set(SP, version >= Since.Stack ? MMIO_START - 1 : ADDRESS_MASK);
  state.set(FP, version >= Since.Stack ? MMIO_START - 1 : 0);
  writeFlags(state, { Z: false });
  for (const [name, value] of Object.entries(registers)) setRegister(state, name, value);
  return state;
}

function setRegister(state: State, name: string, value: number | bigint): void {
  const cell = name === "EPC" ? Cell.Epc : REGISTER_NAMES.indexOf(name);
  if (cell < 0 && name !== "PC") throw new OptionError(`there is no register ${name}`);
  if (cell >= 0 && cell < GENERAL_REGISTER_COUNT) {
    const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
    if (!isExact || value < -(2n ** 63n) || value >= 2n ** 64n) {
      throw new OptionError(`${name} must be an integer of 64 bits, but is ${value}`);
    }
    state.cells[cell] = BigInt(value);
    return;
  }
  const address = integerOption(name, Number(value), 0, ADDRESS_MASK);
  if (name === "PC") state.pc = address;
  else state.set(cell, address);
}
