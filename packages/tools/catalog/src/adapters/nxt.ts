import { countOf, Source } from "@vm/asm";
import { encodePng, encodeWav } from "@vm/media";
import * as rxe from "@vm/nxt-rxe";
import { description as nxt } from "@vm/nxt-vm/system";
import type { Adapter, Format, Input, Summary } from "../adapter.js";
import { InputError } from "../errors.js";
import { readScript, startBrick } from "./nxt-run.js";

type Model =
  | ({ kind: "executable" } & rxe.Executable)
  | ({ kind: "picture" } & rxe.Picture)
  | ({ kind: "sound" } & rxe.Sound);

/** A picture starts with a record's even size, and then its type. */
const LAST_PICTURE_RECORD = 10;
const MAX_PROBLEMS = 20;

const format: Format<Model> = {
  modelVersion: 1,
  decode(bytes, options) {
    // A sound that is cut short should be told so, and not be read as a picture.
    if (rxe.isSound(bytes) || bytes[0] === 1)
      return { kind: "sound", ...rxe.decodeSound(bytes, options) };
    const isPicture = !nxt.hasMagic?.(bytes) && bytes[2] <= LAST_PICTURE_RECORD && bytes[3] === 0;
    if (isPicture) return { kind: "picture", ...rxe.decodePicture(bytes, options) };
    return { kind: "executable", ...rxe.decode(bytes, options) };
  },
  encode(model) {
    if (model.kind === "sound") return rxe.encodeSound(model);
    return model.kind === "picture" ? rxe.encodePicture(model) : rxe.encode(model);
  },
  summarize(model) {
    if (model.kind === "executable") return summarize(model);
    if (model.kind === "sound") {
      const fields: Summary["fields"] = [["sample rate", `${model.sampleRate} Hz`]];
      if (model.trailing) {
        fields.push([
          "not played",
          `${countOf(model.trailing.length, "byte")} after the stated size`,
        ]);
      }
      return {
        headline: `sound, ${model.format}, ${rxe.durationOf(model)} ms`,
        fields,
        tables: [],
      };
    }
    const { width, height } = rxe.renderPicture(model);
    const rows = model.records.map(({ type }) => [type]);
    return {
      headline: `picture, ${width} × ${height}`,
      fields: [],
      tables: [{ title: "records", rows }],
    };
  },
};

const assemble = ({ bytes, name }: Input): rxe.RxeAssembly => rxe.assemble(new Source(bytes, name));

export const adapter: Adapter = {
  format,
  language: {
    summarize: (input) => summarize(assemble(input).named),
    reformat: (input) => rxe.disassemble(assemble(input).bytes),
  },
  assemble,
  disassemble: (bytes, { places }) => rxe.disassemble(bytes, { places }),

  convert([input], target, { scale }) {
    const model = input.isSource ? undefined : format.decode(input.bytes, {});
    if (target === "png" && model?.kind === "picture") {
      const canvas = rxe.renderPicture(model);
      const { width, height, warnings } = canvas;
      return {
        bytes: encodePng({ width, height, pixels: canvas.pixels() }, Number(scale ?? 1)),
        warnings,
      };
    }
    if (target === "wav" && model?.kind === "sound") {
      const { warnings, ...audio } = rxe.renderSound(model);
      return { bytes: encodeWav({ ...audio, channelCount: 1 }), warnings };
    }
    throw new InputError(
      `only ${target === "png" ? "an RIC picture" : "an RSO sound"} converts to ${target}`,
    );
  },

  optionFiles: { script: readScript },

  start([input], host, { engine, options }) {
    return startBrick(input.isSource ? assemble(input) : input.bytes, host, options, engine);
  },
};

function summarize(executable: rxe.Executable): Summary {
  const { all, clumps, layout } = rxe.link(executable);
  const code = clumps.flatMap((clump) => clump.code);
  const calls = code.flatMap(({ op, source }) =>
    op === "syscall" ? [String(source.args[0])] : [],
  );
  const problems = rxe.validate(executable);
  const isEnhanced =
    rxe.validate(executable, "standard").length > problems.length ||
    code.some(({ op, args }) => op === "syscall" && args[0] > rxe.LAST_STANDARD_CALL);
  const rows = clumps.map(({ name, fireCount, dependents, code: own }) => [
    name,
    countOf(own.length, "instruction"),
    fireCount === 0 ? "runs at the start" : "",
    dependents.length > 0
      ? `then ${dependents.map((at) => clumps.at(at)?.name ?? at).join(", ")}`
      : "",
  ]);
  return {
    headline: `version ${executable.version}, ${countOf(clumps.length, "clump")}, ${countOf(code.length, "instruction")}`,
    fields: [
      ["firmware", isEnhanced ? "enhanced" : "standard"],
      ["dataspace", `${countOf(all.length, "record")}, ${countOf(layout.initialSize, "byte")}`],
    ],
    tables: [
      { title: "clumps", rows },
      { title: "system calls", rows: Array.from(new Set(calls), (name) => [name]).sort() },
      { title: "problems", rows: problems.slice(0, MAX_PROBLEMS).map(({ message }) => [message]) },
    ],
  };
}
