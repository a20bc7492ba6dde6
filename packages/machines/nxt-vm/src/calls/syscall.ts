import { GuestError } from "@vm/machine";
import { LAST_STANDARD_CALL, OPERAND_NAMES, type Item, type PlainValue } from "@vm/nxt-rxe";
import type { Compiler } from "../code/context.js";
import { isNumeric, narrow, refuse } from "../data/scalars.js";
import { describe } from "../data/values.js";
import { Fields, type Call } from "./call.js";
import { COMMUNICATION, SERIAL_PORT } from "./communication.js";
import { DISPLAY } from "./display.js";
import { FILES } from "./files.js";
import { SYSTEM } from "./system.js";

const CALLS: Partial<Record<string, Call>> = {
  ...FILES,
  ...DISPLAY,
  ...COMMUNICATION,
  ...SERIAL_PORT,
  ...SYSTEM,
};
/** On the standard firmware, the serial port's calls go to I²C. */
const STANDARD_ALIASES: Partial<Record<string, string>> = {
  CommHSWrite: "CommLSWrite",
  CommHSRead: "CommLSRead",
  CommHSCheckStatus: "CommLSCheckStatus",
};
/** The enhanced firmware's table of calls. Those in the gap after LEGO's do nothing. */
const ENHANCED_CALL_COUNT = 100;

const isArrayOf = (isElement: (item: Item) => boolean) => (item: Item) =>
  item.kind === "array" && isElement(item.parts[0]);
const isPoint = ({ kind, parts }: Item): boolean =>
  kind === "cluster" && parts.length >= 2 && parts.every(isNumeric);

const SHAPES: Record<string, [name: string, fits: (item: Item) => boolean]> = {
  n: ["a number", isNumeric],
  a: ["an array of numbers", isArrayOf(isNumeric)],
  p: ["a point", isPoint],
  P: ["an array of points", isArrayOf(isPoint)],
  S: ["an array of strings", isArrayOf(isArrayOf(isNumeric))],
};

function cut(item: Item, value: PlainValue): PlainValue {
  return typeof value === "number"
    ? narrow(value, item.kind)
    : value.map((each) => cut(item.parts[0], each));
}

export const syscall: Compiler = (operands, context) => {
  const { firmware, memory, devices } = context;
  const [id] = operands.args;
  const name = OPERAND_NAMES.syscall?.get(id);
  const fail = (reason: string): never => {
    throw new GuestError("instruction", reason);
  };
  if (name === undefined) {
    const isGap = firmware === "enhanced" && id < ENHANCED_CALL_COUNT;
    return isGap ? () => undefined : fail(`there is no system call ${id}`);
  }
  if (firmware === "standard" && id > LAST_STANDARD_CALL)
    fail(`${name} needs the enhanced firmware`);
  const alias = firmware === "standard" ? STANDARD_ALIASES[name] : undefined;
  const [shape, run] = CALLS[alias ?? name] ?? fail(`no firmware implements ${name}`);

  const cluster = operands.item(1);
  const { parts } = cluster;
  if (cluster.kind !== "cluster" || parts.length < shape.length) {
    refuse(`${name} needs a cluster of ${shape.length} fields`);
  }
  Array.from(shape).forEach((letter, at) => {
    const [what, fits] = SHAPES[letter];
    if (!fits(parts[at]))
      refuse(`field ${at} of ${name} must be ${what}, but is ${describe(parts[at])}`);
  });
  return () => {
    const fields = new Fields(memory.load(cluster) as PlainValue[]);
    run(fields, devices.now(), context);
    devices.events.checkAll(devices.rest.time);
    for (const [at, value] of fields.results) {
      const isScalar = typeof value === "number";
      if (isScalar === isNumeric(parts[at])) memory.store(parts[at], cut(parts[at], value));
    }
  };
};
