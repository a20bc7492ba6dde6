import type { Firmware, PlainValue } from "@vm/nxt-rxe";
import { isNumeric, refuse, toInteger } from "../data/scalars.js";
import { INPUT_COUNT, INPUT_PROPERTIES } from "../devices/inputs.js";
import type { Field, IoMap } from "../devices/io-map.js";
import { OUTPUT_COUNT, OUTPUT_PROPERTIES } from "../devices/motors.js";
import type { Compiler, Context, Operands } from "./context.js";

interface Side {
  name: string;
  properties: readonly Field[];
  mapOf(context: Context): IoMap;
}

const INPUT: Side = {
  name: "input",
  properties: INPUT_PROPERTIES,
  mapOf: ({ devices }) => devices.now().maps.Input,
};

const OUTPUT: Side = {
  name: "output",
  properties: OUTPUT_PROPERTIES,
  mapOf: ({ devices }) => devices.now().maps.Output,
};

/** The motors that one number names. After A, B and C, NXC has OUT_AB, OUT_AC, OUT_BC and OUT_ABC. */
const PORT_GROUPS: Record<Firmware, number[][]> = {
  standard: [[0], [1], [2]],
  enhanced: [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]],
};

function propertyOf({ name, properties }: Side, id: number): Field {
  return properties.at(id) ?? refuse(`there is no ${name} property ${id}`);
}

/** The firmware does not check an input port, and would reach stray memory. */
function checkInput(port: number): number {
  return port < INPUT_COUNT ? port : refuse(`there is no input port ${port | 0}`);
}

/** The ports that `setout` names. The firmware passes over any that does not exist. */
function portsOf(operands: Operands, { memory, firmware }: Context): () => number[] {
  const { id, kind, parts } = operands.item(0);
  const exists = (port: number): boolean => port < OUTPUT_COUNT;
  if (kind === "array" && isNumeric(parts[0])) {
    const portOf = (value: PlainValue): number => toInteger(value as number, parts[0].kind) >>> 0;
    return () => memory.arrays[id].map(portOf).filter(exists);
  }
  const port = operands.unsigned(0);
  return () => PORT_GROUPS[firmware].at(port()) ?? [];
}

export const PORTS: Record<string, Compiler> = {
  getin(operands, context) {
    const [set, port] = [operands.setter(0), operands.unsigned(1)];
    const property = propertyOf(INPUT, operands.args[2]);
    return () => set(INPUT.mapOf(context).get(property, checkInput(port())));
  },

  getout(operands, context) {
    const [set, port] = [operands.setter(0), operands.unsigned(1)];
    const property = propertyOf(OUTPUT, operands.args[2]);
    return () => set(port() < OUTPUT_COUNT ? OUTPUT.mapOf(context).get(property, port()) : 0);
  },

  setin(operands, context) {
    const [value, port] = [operands.unsigned(0), operands.unsigned(1)];
    const property = propertyOf(INPUT, operands.args[2]);
    return () => INPUT.mapOf(context).set(property, value(), checkInput(port()));
  },

  setout(operands, context) {
    const { events } = context.devices;
    const ports = portsOf(operands, context);
    const settings = Array.from({ length: operands.args.length >> 1 }, (_, pair) => ({
      property: propertyOf(OUTPUT, operands.args[2 * pair + 1]),
      value: operands.unsigned(2 * pair + 2),
    }));
    return () => {
      const map = OUTPUT.mapOf(context);
      for (const port of new Set(ports())) {
        for (const { property, value } of settings) map.set(property, value(), port);
      }
      // A program can overwrite the power that the map shows.
      events.checkMotors(context.scheduler.state.time);
    };
  },
};
