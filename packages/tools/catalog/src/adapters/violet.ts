import { countOf, Source } from "@vm/asm";
import { decodeLatin1, toHex } from "@vm/binary";
import { OptionError } from "@vm/machine";
import * as violet from "@vm/violet-vm";
import type { Adapter, Folder, Format, Input, Summary } from "../adapter.js";
import { InputError, withInput } from "../errors.js";
import type { Live } from "../scene.js";
import { paceByClock } from "./pace.js";
import { readSoundIn } from "./violet-sounds.js";
import { abridge } from "./wording.js";

interface SourceOptions extends Omit<violet.AssembleOptions, "readFile"> {
  audio?: Folder;
}

interface RunOptions extends SourceOptions {
  time?: number;
  seed?: number;
  sources?: string;
  press?: string[];
  switch?: string[];
  turn?: string[];
}

const GESTURES = ["press", "switch", "turn"] as const;

const format: Format<violet.VioletResponse> = {
  modelVersion: 1,
  decode: violet.decode,
  encode: violet.encode,
  summarize,
};

export const adapter: Adapter = {
  format,
  language: {
    summarize: (input) => summarize(violet.decode(assemble(input).bytes)),
    reformat: (input) => violet.disassemble(assemble(input).bytes),
  },
  assemble,
  disassemble: (bytes, { places }) => violet.disassemble(bytes, { places }),

  start(inputs, host, { options }) {
    const given = options as RunOptions;
    const loaded = inputs.map((input) =>
      withInput(input, () => {
        const assembly = input.isSource ? assemble(input, given) : undefined;
        return { assembly, model: assembly?.model ?? violet.decode(input.bytes) };
      }),
    );
    const responses = loaded.map(({ model }) => model);
    if (!responses.flatMap(violet.framesOf).some(({ id }) => id !== 0)) {
      throw new InputError("there is no frame to run; a rabbit needs one whose id is not 0");
    }
    const machine = violet.createMachine(loaded[0].assembly ?? responses[0], host, {
      timeLimit: given.time,
      seed: given.seed,
      sources: given.sources === undefined ? undefined : parseSources(given.sources),
      script: GESTURES.flatMap((kind) =>
        (given[kind] ?? []).flatMap((text) => violet.parseGesture(kind, text, `--${kind}`)),
      ),
      replies: responses.slice(1),
    });
    const warnings = loaded.flatMap(({ assembly }) => assembly?.warnings ?? []);
    return { machine, warnings, live: liveRabbit(machine, given.time) };
  },
};

function liveRabbit(rabbit: violet.VioletMachine, end?: number): Live {
  return {
    ...paceByClock(rabbit, end),
    scene: () => violet.sceneOf(rabbit),
    touch: (control, value) => violet.operate(rabbit, control, value),
  };
}

function assemble(input: Input, options: SourceOptions = {}): violet.VioletAssembly {
  const { id, transition, response } = options;
  return violet.assemble(new Source(input.bytes, input.name), {
    id,
    transition,
    response,
    readFile: (path) => options.audio?.read(path) ?? readBeside(input, path),
  });
}

function readBeside({ folder }: Input, path: string): Uint8Array {
  if (!folder) throw new InputError("name its folder with --audio");
  return readSoundIn(folder, path);
}

function parseSources(text: string): Uint8Array {
  const values = /^\d+(,\d+)*$/.test(text) ? text.split(",").map(Number) : [Infinity];
  if (values.every((value) => value <= 0xff)) return Uint8Array.from(values);
  throw new OptionError(`--sources takes numbers from 0 to 255 joined by commas, not "${text}"`);
}

function summarize(response: violet.VioletResponse): Summary {
  const { operations, form } = response;
  const frames = violet.framesOf(response);
  const sounds = frames.flatMap(({ id, music }) =>
    music.map((sound, index) => [`frame ${id}, music ${index}`, ...describeSound(sound)]),
  );
  const content = frames.length === 1 ? `frame ${frames[0].id}` : countOf(frames.length, "frame");
  return {
    headline:
      form === "frame"
        ? content
        : `response, ${countOf(operations.length, "operation")}, ${content}`,
    fields: form === "unmarked" ? [["start", "no 0x7f, without which a rabbit ignores it"]] : [],
    tables: [
      { title: "operations", rows: operations.map((one) => [one.type, describeOperation(one)]) },
      { title: "music", rows: sounds },
    ].filter(({ rows }) => rows.length > 0),
  };
}

function describeOperation(operation: violet.Operation): string {
  switch (operation.type) {
    case "delay":
      return `poll every ${10 * operation.units} s`;
    case "sources":
      return `for frame ${operation.id}: ${abridge(operation.values.join(" "))}`;
    case "frame": {
      const { id, transition, program } = operation;
      const size = program.reduce((sum, item) => sum + violet.sizeOf(item), 0);
      const code = countOf(program.filter((item) => "op" in item).length, "instruction");
      return `id ${id}, transition ${transition}, ${countOf(size, "byte")} of program, ${code}`;
    }
    case "leave":
      return `frame ${operation.id}`;
    case "other":
      return `code ${operation.code}: ${abridge(toHex(operation.data))}`;
  }
}

function describeSound(sound: Uint8Array): string[] {
  const player = decodeLatin1(sound.subarray(0, 4)) === "MThd" ? "midi" : "adpcm";
  return [player, countOf(sound.length, "byte"), `${violet.durationOf(sound, player)} ms`];
}
