import { countOf, sampleText, Source, type Assembly, type Diagnostic } from "@vm/asm";
import * as edison from "@vm/edison";
import { integerOption, OptionError } from "@vm/machine";
import { isWav } from "@vm/media";
import type { Adapter, Format, Input, NamedBytes, Options, Summary } from "../adapter.js";
import type { Live } from "../scene.js";
import { print, sourceOf } from "./assembled.js";
import { insertsOf } from "./edison-inserts.js";
import { paceByClock } from "./pace.js";

interface RunOptions extends Pick<edison.MachineOptions, "seed" | "stackSize" | "firmware"> {
  time?: number;
  at?: string[];
  script?: NamedBytes;
  writes?: boolean;
}

/** An image, however it was given. */
type Loaded = edison.EdisonAssembly | (Assembly & { variables?: undefined });

const GENERATIONS = { edpy: "EdPy", original: "original" };

const format: Format<edison.Image> = {
  modelVersion: 1,
  decode: (bytes, { spans }) =>
    isWav(bytes) ? edison.decode(edison.fromWav(bytes)) : edison.decode(bytes, { spans }),
  encode: edison.encode,
  summarize,
};

export const adapter: Adapter = {
  format,
  language: {
    summarize(input) {
      const { bytes, variables = [] } = load(input, {});
      const { headline, fields, tables } = summarize(edison.decode(bytes));
      const rows = variables.map(({ name, space, address, length }) => [
        name,
        `${space}[${address}${length > 1 ? `..${address + length - 1}` : ""}]`,
      ]);
      return {
        headline: `${isAudio(input) ? "audio" : "listing"} of an ${headline}`,
        fields,
        tables: rows.length > 0 ? [...tables, { title: "variables", rows }] : tables,
      };
    },
    reformat: (input) => edison.disassemble(load(input, {}).bytes),
  },
  assemble: load,
  disassemble: (bytes, { places }) =>
    edison.disassemble(isWav(bytes) ? edison.fromWav(bytes) : bytes, { places }),

  convert([input], target, options) {
    const { encoding, raw } = options as edison.AudioOptions & { raw?: boolean };
    if (target !== "wav" && (encoding ?? raw)) {
      throw new OptionError(
        "--encoding and --raw are for --to wav; audio is read in either encoding",
      );
    }
    const { bytes, warnings } = raw ? { bytes: input.bytes, warnings: [] } : load(input, options);
    if (!raw) edison.decode(bytes);
    return { bytes: target === "wav" ? edison.toWav(bytes, { encoding }) : bytes, warnings };
  },

  optionFiles: { script: (file) => edison.parseScript(sourceOf(file)) },

  start([input], host, { options }) {
    const { at = [], script, writes, time, seed, stackSize, firmware } = options as RunOptions;
    const loaded = load(input, options);
    const inputs = [
      new Source(at.join("\n"), "--at"),
      ...(script ? [sourceOf(script)] : []),
    ].flatMap((source) => edison.parseScript(source));
    // Checked here, so that the error names the flag.
    if (time !== undefined) integerOption("time", time, 0, edison.MAX_TIME);
    const registerWrite = (write: edison.RegisterWrite): void =>
      print(host, edison.formatRegisterWrite(write));
    const machine = edison.createMachine(
      "model" in loaded ? loaded : loaded.bytes,
      writes ? { ...host, registerWrite } : host,
      { script: inputs, timeLimit: time, seed, stackSize, firmware },
    );
    const live: Live = {
      ...paceByClock(machine, time),
      scene: () => edison.sceneOf(machine),
      touch: (control, value) => edison.operate(machine, control, value),
    };
    return { machine, warnings: loaded.warnings, live };
  },
};

/** A damaged WAV file should get the errors of audio, not those of a listing. */
function isAudio({ bytes, name, isSource }: Input): boolean {
  return isWav(bytes) || (isSource && /\.wav$/i.test(name) && sampleText(bytes) === "");
}

function load(input: Input, options: Options): Loaded {
  const { bytes, name, isSource } = input;
  if (isAudio(input)) {
    const warnings: Diagnostic[] = [];
    return { bytes: edison.fromWav(bytes, { warnings }), warnings };
  }
  if (!isSource) return { bytes: bytes, warnings: [] };
  return edison.assemble(new Source(bytes, name), insertsOf(options));
}

function summarize(image: edison.Image): Summary {
  const name = `${GENERATIONS[image.generation]} ${image.type}`;
  const size: Summary["fields"][number] = ["size", countOf(edison.encode(image).length, "byte")];
  if (image.type === "firmware") return { headline: name, fields: [size], tables: [] };

  const { byteCount, wordCount, events, code } = image;
  const fields = [size];
  if (byteCount !== undefined && wordCount !== undefined) {
    fields.push(["variables", `${countOf(byteCount, "byte")}, ${countOf(wordCount, "word")}`]);
  }
  const strays = code.filter((item) => "bytes" in item).length;
  if (strays > 0) fields.push(["undecodable", `${countOf(strays, "byte")} of the code`]);
  const rows = events.map(({ handler, register, mask, value }) => [
    handler,
    `${edison.formatRegister(register)} & ${mask} = ${value}`,
  ]);
  return {
    headline: `${name}, ${countOf(code.filter((item) => "op" in item).length, "token")}`,
    fields,
    tables: rows.length > 0 ? [{ title: "events", rows }] : [],
  };
}
