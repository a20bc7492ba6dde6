import { countOf } from "@vm/asm";
import * as cpu from "@vm/robot-cpu";
import type { Adapter, NamedBytes } from "../adapter.js";
import { adapt, print, sourceOf, tally } from "./assembled.js";
import { paceByChanges } from "./pace.js";

/** The milliseconds that each reading of the sensors lets pass. */
const TICK = 100;

const [parts, load] = adapt<cpu.Image>({
  ...cpu,
  summarize(image) {
    const ops = image.items.flatMap((item) => ("op" in item ? [item.op] : []));
    const headline = `${countOf(cpu.encode(image).length, "byte")}, ${countOf(ops.length, "instruction")}`;
    return { headline, fields: [], tables: [{ title: "instructions", rows: tally(ops) }] };
  },
});

export const adapter: Adapter = {
  ...parts,
  optionFiles: { world: (file) => cpu.parseWorld(sourceOf(file)) },
  assemble(input, { format }) {
    const assembly = cpu.assemble(sourceOf(input));
    return format === "gas"
      ? { ...assembly, bytes: new TextEncoder().encode(assembly.gas()) }
      : assembly;
  },

  start([input], host, { options: { world, watch } }) {
    const { program, warnings } = load(input);
    const robot = new cpu.Rover(cpu.parseWorld(world ? sourceOf(world as NamedBytes) : undefined));
    const machine = cpu.createMachine(program, { ...host, robot });
    const draw = (): string[] => {
      const { time, distance, collisions } = robot.state;
      return [
        ...robot.draw(),
        `${(time / 1000).toFixed(1)} s, ${Math.round(distance)} cm, ${countOf(collisions, "collision")}`,
      ];
    };
    const pace = paceByChanges(machine, () => robot.state.time / TICK, TICK);
    return {
      machine,
      warnings,
      animation: watch ? { ...pace, draw } : undefined,
      live: { ...pace, scene: () => cpu.sceneOf(machine) },
      finish() {
        if (!watch && robot.state.time > 0) print(host, ...draw());
        const cells = Object.entries(machine.registers()).map(
          ([name, value]) => `${name} ${String(value).padEnd(11)}`,
        );
        print(
          host,
          ...[0, 4, 8, 12].map((at) =>
            cells
              .slice(at, at + 4)
              .join("  ")
              .trimEnd(),
          ),
        );
        return [];
      },
    };
  },
};
