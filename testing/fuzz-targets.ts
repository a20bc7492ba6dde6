import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { crc32, equalBytes } from "@vm/binary";
import {
  BlamedInput,
  identify,
  pack,
  readModelFile,
  summarizeArchive,
  SYSTEMS,
  unpack,
  verify,
  writeModelFile,
  type Adapter,
  type Format,
  type Input,
  type NamedBytes,
  type Options,
  type System,
} from "@vm/catalog";
import { VirtualClock } from "@vm/link";
import { memoryHost, type Machine } from "@vm/machine";
import { zipSync } from "fflate";
import { COMPRESSORS } from "./compressors.js";
import type { Dice } from "./mutate.js";
import { exampleOf, filesOf } from "./samples.js";

/** Something that takes bytes from a stranger. `check` throws if it breaks a promise. */
export interface Target {
  /** Valid inputs to start from. */
  seeds: Uint8Array[];
  /** Whether the inputs are text. */
  isText?: boolean;
  /** The format of the seeds, through whose model they can be changed. */
  format?: Format;
  /** Puts an input into a compressed container that the target also reads. */
  compress?: (bytes: Uint8Array, dice: Dice) => Uint8Array;
  /** Whether a small input may rightly give a large result, as compressed data and sound do. */
  expands?: boolean;
  check: (bytes: Uint8Array) => void | Promise<void>;
}

const REFUSALS = ["DecodeError", "SourceError", "EncodeError", "OptionError", "InputError"];
/** A run has these steps and one for each byte, so that a step's cost may not grow with the input. */
const STEPS = 3000;
const CHECKSUM_SIZE = 4;
const SIDES = ["host", "device"] as const;

/** The result, or undefined if the input was refused in one of the documented ways. */
function unlessRefused<Result>(work: () => Result, names = REFUSALS): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    expectRefusal(thrown, names);
    return undefined;
  }
}

function expectRefusal(thrown: unknown, names = REFUSALS): void {
  const error = thrown instanceof BlamedInput ? thrown.cause : thrown;
  if (!(error instanceof Error && names.includes(error.name))) throw error;
}

/** Runs a program with the arguments and files of the system's example, unless others are given. */
function runnerOf(
  system: System,
  adapter: Adapter,
): (input: Input, size?: number, given?: Options) => void {
  const { args, options: files } = exampleOf(system);
  const has = (option: string): boolean => system.options.some(({ name }) => name === option);
  return (input, size = input.bytes.length, given = {}) => {
    const options = { ...files, ...given };
    if (has("time")) options.time = 60_000;
    // A guest may rightly use all that its machine allows, which by default passes the budget.
    for (const name of ["maxHeapBytes", "maxStackBytes"]) if (has(name)) options[name] = 2 ** 25;
    if (has("seed") && size % 2 === 1) options.seed = size;
    const run = unlessRefused(() => adapter.start?.([input], memoryHost("5\n"), { args, options }));
    if (!run) return;
    const { machine } = run;
    const stop = machine.run(STEPS + size);
    machine.registers();
    machine.state();
    machine.locate(machine.pc);
    run.live?.scene();
    machine.restore(machine.snapshot());
    run.finish?.(stop);
  };
}

function binariesOf(system: System, adapter: Adapter): Uint8Array[] {
  return filesOf(system).flatMap((input) =>
    input.isSource ? (unlessRefused(() => adapter.assemble?.(input, {}).bytes) ?? []) : input.bytes,
  );
}

/** A text file that an option of `run` names. */
function fileOption(name: string, system: System, adapter: Adapter): Target {
  const { inputs, paths, options } = exampleOf(system);
  const run = runnerOf(system, adapter);
  const folder = dirname(paths[0]);
  const others = readdirSync(folder).filter((file) => file.endsWith(`.${name}`));
  const given = options[name] as NamedBytes | undefined;
  return {
    seeds: given ? [given.bytes] : others.map((file) => readFileSync(join(folder, file))),
    isText: true,
    check: (bytes) => run(inputs[0], bytes.length, { [name]: { name, bytes } }),
  };
}

const MAKERS: Record<string, (system: System, adapter: Adapter) => Target> = {
  verify: (system, adapter) => ({
    seeds: binariesOf(system, adapter),
    format: adapter.format,
    compress: COMPRESSORS[system.id],
    expands: system.id in COMPRESSORS,
    check(bytes) {
      const { format } = adapter;
      const model = unlessRefused(() => format?.decode(bytes, { spans: [] }), ["DecodeError"]);
      if (!format || model === undefined) return;
      if (!equalBytes(format.encode(model), bytes))
        throw new Error("the model encodes to other bytes");
      unlessRefused(() => format.summarize(model));
      unlessRefused(() => adapter.disassemble?.(bytes, {}, {}));
      const pieces = writeModelFile(system.id, 1, format.toStored?.(model) ?? model);
      while (!pieces.next().done) continue;
    },
  }),

  pack: (system, adapter) => ({
    seeds: binariesOf(system, adapter).map((bytes) => {
      const model = adapter.format?.decode(bytes, {});
      const pieces = writeModelFile(system.id, 1, adapter.format?.toStored?.(model) ?? model);
      return new TextEncoder().encode([...pieces].join(""));
    }),
    isText: true,
    async check(bytes) {
      const file = unlessRefused(() => readModelFile(bytes));
      if (file) await pack(file).catch(expectRefusal);
    },
  }),

  strip: (system, adapter) => ({
    seeds: binariesOf(system, adapter),
    format: adapter.format,
    check(bytes) {
      const stripped = unlessRefused(() => adapter.strip?.({ name: "fuzz", bytes }, {}));
      if (stripped) adapter.format?.decode(stripped.bytes, { warnings: [] });
    },
  }),

  diff: (system, adapter) => ({
    seeds: binariesOf(system, adapter),
    format: adapter.format,
    check: (bytes) => void unlessRefused(() => adapter.listParts?.(bytes, { warnings: [] })),
  }),

  convert: (system, adapter) => ({
    seeds: binariesOf(system, adapter),
    format: adapter.format,
    expands: system.targets.includes("wav"),
    check(bytes) {
      const inputs = [{ name: "fuzz", bytes, isSource: false }];
      for (const target of system.targets)
        unlessRefused(() => adapter.convert?.(inputs, target, {}));
    },
  }),

  asm(system, adapter) {
    const run = runnerOf(system, adapter);
    const exact = system.options.some(({ name }) => name === "exact");
    const printed = binariesOf(system, adapter).map((bytes) =>
      new TextEncoder().encode(adapter.disassemble?.(bytes, {}, exact ? { exact } : {})),
    );
    return {
      seeds: [
        ...filesOf(system).flatMap(({ bytes, isSource }) => (isSource ? bytes : [])),
        ...printed,
      ],
      isText: true,
      check(bytes) {
        const input = { name: "fuzz", bytes, isSource: true };
        const assembly = unlessRefused(() => adapter.assemble?.(input, {}), ["SourceError"]);
        assembly?.listing?.();
        if (assembly) run(input);
      },
    };
  },

  run(system, adapter) {
    const run = runnerOf(system, adapter);
    return {
      seeds: binariesOf(system, adapter),
      format: adapter.format,
      check: (bytes) => run({ name: "fuzz", bytes, isSource: false }),
    };
  },

  restore(system, adapter) {
    const { inputs, args, options } = exampleOf(system);
    const start = (): Machine | undefined =>
      adapter.start?.(inputs, memoryHost("5\n"), { args, options, engine: "interpreter" }).machine;
    return {
      // The checksum is left off, and put back after the changes.
      seeds: [0, 30, 300].flatMap((steps) => {
        const machine = start();
        machine?.run(steps);
        return machine?.snapshot().slice(0, -CHECKSUM_SIZE) ?? [];
      }),
      check(bytes) {
        const snapshot = Buffer.concat([bytes, Buffer.alloc(CHECKSUM_SIZE)]);
        snapshot.writeUInt32LE(crc32(bytes), bytes.length);
        const machine = start();
        unlessRefused(() => machine?.restore(snapshot), ["DecodeError"]);
        machine?.run(STEPS);
        machine?.state();
      },
    };
  },

  script: (system, adapter) => fileOption("script", system, adapter),
  world: (system, adapter) => fileOption("world", system, adapter),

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

/** Zips and escripts, and the terms in them. */
async function loadArchives(): Promise<Target> {
  const system = systemOf("erlang-term");
  const adapter = await system.load();
  const [term] = binariesOf(system, adapter);
  const zipOf = (files: Record<string, Uint8Array>, level: 0 | 1): Uint8Array =>
    zipSync(files, { level, mtime: "2020-01-01T12:00" });
  const zip = zipOf({ "a.etf": term, "folder/b.etf": term }, 1);
  const script = Buffer.from("#!/usr/bin/env escript\n%%! -smp\n");
  return {
    seeds: [
      zip,
      zipOf({ "inner.zip": zip, "._a.etf": Uint8Array.of(0, 5, 0x16, 7), "c.etf": term }, 0),
      Buffer.concat([script, zip]),
      Buffer.concat([script, Buffer.from("main(_) -> ok.\n")]),
      term,
    ],
    compress: (bytes) => zipOf({ [bytes[0] === term[0] ? "a.etf" : "a.zip"]: bytes }, 1),
    expands: true,
    check(bytes) {
      const archive = { name: "fuzz.zip", bytes };
      if (!unlessRefused(() => summarizeArchive(archive))) return;
      for (const file of unpack(archive)) {
        if (identify(file.bytes, file.name) !== system) continue;
        unlessRefused(() => verify(adapter, { ...file, isSource: false }));
      }
    },
  };
}

/** Changes either OCaml's example of typed data or the source that declares its type. */
function typedData(changes: "data" | "types", adapter: Adapter): Target {
  const example = (ending: string): Uint8Array =>
    readFileSync(`packages/formats/caml-marshal/examples/scene.${ending}`);
  const given = { data: example("marshal"), types: example("ml") };
  return {
    seeds: [given[changes]],
    isText: changes === "types",
    format: changes === "data" ? adapter.format : undefined,
    check(bytes) {
      const [data, types] = changes === "data" ? [bytes, given.types] : [given.data, bytes];
      const request = { types: ["scene"], declarations: [{ name: "scene.ml", bytes: types }] };
      for (const json of [false, true])
        unlessRefused(() => [...(adapter.formatTyped?.(data, { ...request, json }, {}) ?? [])]);
    },
  };
}

const ARCHIVES = "archive.unpack";

/** Each is a system's id and a command or a kind of file, such as `nxt.asm` or `niki.world`. */
export const TARGET_NAMES = SYSTEMS.flatMap(({ id, capabilities, options }) =>
  [
    ...capabilities,
    ...(capabilities.includes("run") ? ["restore"] : []),
    ...options.flatMap(({ name, kind }) => (kind === "input" ? name : [])),
  ]
    .filter((each) => each in MAKERS)
    .map((each) => `${id}.${each}`),
).concat(ARCHIVES, "caml-marshal.data", "caml-marshal.types");

function systemOf(id: string): System {
  const system = SYSTEMS.find((each) => each.id === id);
  if (!system) throw new Error(`there is no system ${id}`);
  return system;
}

export async function loadTarget(name: string): Promise<Target> {
  if (name.startsWith(ARCHIVES)) return loadArchives();
  const [id, command] = name.split(".");
  const system = systemOf(id);
  if (command === "data" || command === "types") return typedData(command, await system.load());
  return MAKERS[command](system, await system.load());
}
