import { countOf } from "@vm/asm";
import { flagNames } from "@vm/java-class";
import * as jeff from "@vm/jeff";
import type { Adapter, Format, Options, ReadLimits, Summary } from "../adapter.js";
import { InputError } from "../errors.js";
import { abridge } from "./wording.js";

const jeffFormat: Format<jeff.JeffFile> = {
  modelVersion: 1,
  decode: (bytes, { spans, maxItems }) => jeff.decode(bytes, { spans, maxItems }),
  encode: jeff.encode,
  summarize,
};

export const adapter: Adapter = {
  format: jeffFormat,

  disassemble(bytes, limits, options) {
    const subjects = readChosen(bytes, limits, options) ?? [jeffFormat.decode(bytes, limits)];
    return subjects.map((subject) => jeff.disassemble(subject)).join("\n");
  },

  convert([{ bytes }], _, options) {
    const classes = readChosen(bytes, {}, options) ?? jeff.decode(bytes).classes;
    const files = classes.map((model) => ({
      name: `${model.name}.class`,
      bytes: jeff.toClassBytes(model),
    }));
    return { files, warnings: [] };
  },
};

/** The classes that `--class` names, each read in place. */
function readChosen(
  bytes: Uint8Array,
  limits: ReadLimits,
  options: Options,
): jeff.JeffClass[] | undefined {
  const names = options.class as string[] | undefined;
  if (!names) return undefined;
  const file = jeff.open(bytes, limits);
  return names.map((name) => {
    const model = file.readClass(name.replaceAll(".", "/"));
    if (!model) throw new InputError(`the file has no class ${name}`);
    return model;
  });
}

function summarize(file: jeff.JeffFile): Summary {
  const { byteOrder, fileVersion, classes, signature } = file;
  const fields: Summary["fields"] = [
    ["file version", `${fileVersion.major}.${fileVersion.minor}`],
    ["byte order", `integers ${byteOrder.integers}, floats ${byteOrder.floats}`],
    ["options", jeff.optionNames(jeff.optionsOf(file)).join(" ") || "none"],
    ["signature", signature ? countOf(signature.length, "byte") : "none"],
  ];
  return {
    headline: `1.0, ${classes.length} ${classes.length === 1 ? "class" : "classes"}`,
    fields,
    tables: [
      { title: "classes", rows: classes.map(describe) },
      {
        title: "attributes",
        rows: file.attributes.map(({ name, data }) => [
          abridge(name),
          countOf(data.length, "byte"),
        ]),
      },
    ],
  };
}

function describe({ name, accessFlags, fields, methods }: jeff.JeffClass): string[] {
  const details = [
    flagNames(accessFlags, "class").join(" "),
    countOf(fields.length, "field"),
    countOf(methods.length, "method"),
  ];
  return [abridge(name), details.filter(Boolean).join(", ")];
}
