import { signExtend } from "@vm/binary";
import { CLUMP_RECORD_SIZE, MAX_CLUMPS, MAX_RECORDS, POOL_SIZE } from "./limits.js";
import { link, type Linked, type LinkedInstruction } from "./link.js";
import type { Executable } from "./model.js";
import { NONE, OPCODES, operandKind } from "./opcodes.js";

/** LEGO's own firmware, or the enhanced one of NBC and NXC. */
export type Firmware = "standard" | "enhanced";

/** Something that a brick would not accept. */
export interface Problem {
  /** The firmware's name for the error. */
  code: "file" | "version" | "memory" | "instruction";
  /** Whether the program would not even start. Otherwise it fails only if it gets there. */
  stopsLoading: boolean;
  /** What is wrong, and where. */
  message: string;
}

const OLDEST_VERSION = 4;
const NEWEST_MAJOR = 1;

/** Checks a program against the firmware's load rules, and each instruction's arguments. */
export function validate(executable: Executable, firmware: Firmware = "enhanced"): Problem[] {
  const linked = link(executable);
  const { clumps } = linked;
  const problems = checkLoading(linked, executable.version);
  const starts = new Set(clumps.flatMap(({ code }) => code.map(({ address }) => address)));
  for (const { name, code } of clumps) {
    for (const instruction of code) {
      const reason = checkInstruction(instruction, linked, starts, firmware);
      const message = `clump ${name}, word ${instruction.address}: ${reason ?? ""}`;
      if (reason) problems.push({ code: "instruction", stopsLoading: false, message });
    }
  }
  return problems;
}

/** Why the firmware would not load a program of this file version. */
export function checkLoading({ all, clumps, layout }: Linked, version: number): Problem[] {
  const size = layout.initialSize + clumps.length * CLUMP_RECORD_SIZE;
  const rules: [isBroken: boolean, code: Problem["code"], message: string][] = [
    [
      version >> 8 > NEWEST_MAJOR || (version & 0xff) < OLDEST_VERSION,
      "version",
      `the firmware does not load file version ${version}`,
    ],
    [clumps.length > MAX_CLUMPS, "file", `there are more than ${MAX_CLUMPS} clumps`],
    [!clumps.some(({ fireCount }) => fireCount === 0), "file", "no clump runs at the start"],
    [all.length > MAX_RECORDS, "file", `the dataspace has more than ${MAX_RECORDS} records`],
    [layout.staticSize > layout.initialSize, "file", "the static data is larger than all data"],
    [size > POOL_SIZE, "memory", `the program needs ${size} bytes, and the pool has ${POOL_SIZE}`],
  ];
  return rules
    .filter(([isBroken]) => isBroken)
    .map(([, code, message]): Problem => ({ code, stopsLoading: true, message }));
}

/** Why an instruction cannot run, if it cannot. `starts` has the address of every instruction. */
export function checkInstruction(
  { op, args, address }: LinkedInstruction,
  { all, clumps }: Linked,
  starts: { has(address: number): boolean },
  firmware: Firmware,
): string | undefined {
  const opcode = OPCODES.get(op);
  if (!opcode) return "these words are no instruction";
  if (opcode.isEnhanced && firmware === "standard") return `${op} needs the enhanced firmware`;
  for (const [index, value] of args.entries()) {
    const kind = operandKind(opcode, index);
    if (kind === "data" && value !== NONE && all.at(value)?.name === undefined) {
      return `there is no variable ${value}`;
    }
    if (kind === "clump" && value >= clumps.length) return `there is no clump ${value}`;
    if (kind === "jump" && !starts.has(address + signExtend(value, 16))) {
      return "the jump leads to no instruction";
    }
  }
  return undefined;
}
