import { equalBytes } from "@vm/binary";
import {
  BlamedInput,
  SYSTEMS,
  writeModelFile,
  type Adapter,
  type Input,
  type Options,
  type System,
} from "@vm/catalog";
import { VirtualClock } from "@vm/link";
import { memoryHost } from "@vm/machine";
import { exampleOf, filesOf } from "./samples.js";

/** Something that takes bytes from a stranger. `check` throws if it breaks a promise. */
export interface Target {
  seeds: Uint8Array[];
  check(bytes: Uint8Array): void;
}

const REFUSALS = ["DecodeError", "SourceError", "EncodeError", "OptionError", "InputError"];
const STEPS = 3000;
const SIDES = ["host", "device"] as const;

/** The result, or undefined if the input was refused in one of the documented ways. */
function unlessRefused<Result>(work: () => Result, names = REFUSALS): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    const error = thrown instanceof BlamedInput ? thrown.cause : thrown;
    if (error instanceof Error && names.includes(error.name)) return undefined;
    throw error;
  }
}

function runBriefly(
  system: System,
  adapter: Adapter,
  input: Input,
  args: string[],
  options: Options,
): void {
  const hasClock = system.options.some(({ name }) => name === "time");
  const settings = { args, options: hasClock ? { ...options, time: 60_000 } : options };
  const run = unlessRefused(() => adapter.start?.([input], memoryHost("5\n"), settings));
  if (!run) return;
  const { machine } = run;
  const stop = machine.run(STEPS);
  machine.registers();
  machine.state();
  machine.locate(machine.pc);
  run.live?.scene();
  machine.restore(machine.snapshot());
  run.finish?.(stop);
}

function binariesOf(system: System, adapter: Adapter): Uint8Array[] {
  return filesOf(system).flatMap((input) =>
    input.isSource ? (unlessRefused(() => adapter.assemble?.(input, {}).bytes) ?? []) : input.bytes,
  );
}

const MAKERS: Record<string, (system: System, adapter: Adapter) => Target> = {
  verify: (system, adapter) => ({
    seeds: binariesOf(system, adapter),
    check(bytes) {
      const { format } = adapter;
      const model = unlessRefused(() => format?.decode(bytes, { spans: [] }), ["DecodeError"]);
      if (!format || model === undefined) return;
      if (!equalBytes(format.encode(model), bytes))
        throw new Error("the model encodes to other bytes");
      unlessRefused(() => format.summarize(model));
      unlessRefused(() => adapter.disassemble?.(bytes, {}, {}));
      Array.from(writeModelFile(system.id, 1, format.toStored?.(model) ?? model));
    },
  }),

  asm(system, adapter) {
    const { args, options } = exampleOf(system);
    const printed = binariesOf(system, adapter).map((bytes) =>
      new TextEncoder().encode(adapter.disassemble?.(bytes, {}, {})),
    );
    return {
      seeds: [
        ...filesOf(system).flatMap(({ bytes, isSource }) => (isSource ? bytes : [])),
        ...printed,
      ],
      check(bytes) {
        const input = { name: "fuzz", bytes, isSource: true };
        const assembly = unlessRefused(() => adapter.assemble?.(input, {}), ["SourceError"]);
        assembly?.listing?.();
        if (assembly) runBriefly(system, adapter, input, args, options);
      },
    };
  },

  run(system, adapter) {
    const { args, options } = exampleOf(system);
    return {
      seeds: binariesOf(system, adapter),
      check: (bytes) =>
        runBriefly(system, adapter, { name: "fuzz", bytes, isSource: false }, args, options),
    };
  },

  decode: (_, { protocol }) => ({
    seeds: SIDES.map((from) =>
      Uint8Array.from(
        protocol?.examples[from].flatMap((message) => [...protocol.encode(message, from, {})]) ??
          [],
      ),
    ),
    check(bytes) {
      for (const from of SIDES) {
        const decoder = protocol?.createDecoder(from, {});
        decoder?.push(bytes);
        decoder?.end();
      }
      const clock = new VirtualClock();
      const simulation = protocol?.simulate(clock, {});
      simulation?.device.connect({ write: () => undefined, close: () => undefined }).write(bytes);
      clock.advance(1000);
      simulation?.describe();
    },
  }),
};

/** Each is a system's id and a command, such as `nxt.asm`. */
export const TARGET_NAMES = SYSTEMS.flatMap(({ id, capabilities }) =>
  capabilities.filter((each) => each in MAKERS).map((each) => `${id}.${each}`),
);

export async function loadTarget(name: string): Promise<Target> {
  const [id, command] = name.split(".");
  const system = SYSTEMS.find((each) => each.id === id);
  if (!system) throw new Error(`there is no system ${id}`);
  return MAKERS[command](system, await system.load());
}
