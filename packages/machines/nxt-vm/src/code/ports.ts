import { isNumeric, refuse, toInteger } from "../data/scalars.js";
import { INPUT_COUNT, INPUT_PROPERTIES } from "../devices/inputs.js";
import type { Field, IoMap } from "../devices/io-map.js";
import { OUTPUT_COUNT, OUTPUT_PROPERTIES } from "../devices/motors.js";
import type { Compiler, Context, Operands } from "./context.js";

interface Side {
  name: string;
  count: number;
  properties: readonly Field[];
  mapOf(context: Context): IoMap;
}

const INPUT: Side = {
  name: "input",
  count: INPUT_COUNT,
  properties: INPUT_PROPERTIES,
  mapOf: ({ devices }) => devices.now().maps.Input,
};

const OUTPUT: Side = {
  name: "output",
  count: OUTPUT_COUNT,
  properties: OUTPUT_PROPERTIES,
  mapOf: ({ devices }) => devices.now().maps.Output,
};

function propertyOf({ name, properties }: Side, id: number): Field {
  return properties.at(id) ?? refuse(`there is no ${name} property ${id}`);
}

function checkPort({ name, count }: Side, port: number): number {
  return port < count ? port : refuse(`there is no ${name} port ${port | 0}`);
}

function get(side: Side): Compiler {
  return (operands, context) => {
    const [set, port] = [operands.setter(0), operands.unsigned(1)];
    const property = propertyOf(side, operands.args[2]);
    return () => set(side.mapOf(context).get(property, checkPort(side, port())));
  };
}

function portsOf(operands: Operands, { memory }: Context): () => number[] {
  const { id, kind, parts } = operands.item(0);
  if (kind === "array" && isNumeric(parts[0])) {
    return () => memory.arrays[id].map((port) => toInteger(port as number, parts[0].kind) >>> 0);
  }
  const port = operands.unsigned(0);
  return () => [port()];
}

export const PORTS: Record<string, Compiler> = {
  getin: get(INPUT),
  getout: get(OUTPUT),

  setin(operands, context) {
    const [value, port] = [operands.unsigned(0), operands.unsigned(1)];
    const property = propertyOf(INPUT, operands.args[2]);
    return () => INPUT.mapOf(context).set(property, value(), checkPort(INPUT, port()));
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
        for (const { property, value } of settings)
          map.set(property, value(), checkPort(OUTPUT, port));
      }
      // A program can overwrite the power that the map shows.
      events.checkMotors(context.scheduler.state.time);
    };
  },
};
