import { countOf } from "@vm/asm";
import { flagNames } from "@vm/java-class";
import * as jeff from "@vm/jeff";
import type { Adapter, Format, Options, Summary } from "../adapter.js";
import { InputError } from "../errors.js";
import { checkExpansion } from "./expansion.js";
import { describeRaw } from "./raw.js";
import { abridge } from "./wording.js";

const jeffFormat: Format<jeff.JeffFile> = {
  modelVersion: 1,
  decode(bytes, options) {
    const file = jeff.decode(bytes, options);
    const { warnings } = options;
    if (warnings) for (const error of jeff.checkExtras(file, bytes)) warnings.push(error);
    return file;
  },
  encode: jeff.encode,
  toStored: checkExpansion,
  summarize,
};

export const adapter: Adapter = {
  format: jeffFormat,

  disassemble(bytes, limits, options) {
    const list = (className: string): string => jeff.disassemble(bytes, { ...limits, className });
    return mapChosen(options, list)?.join("\n") ?? jeff.disassemble(bytes, limits);
  },

  convert([{ bytes }], _, options) {
    const read = (name: string): jeff.JeffClass | undefined => jeff.open(bytes).readClass(name);
    const classes = mapChosen(options, read) ?? jeff.decode(bytes).classes;
    const files = classes.map((model) => ({
      name: `${model.name}.class`,
      bytes: jeff.toClassBytes(model),
    }));
    return { files, warnings: [] };
  },
};

/** What `read` gives for each class that `--class` names. Undefined without that option. */
function mapChosen<Result>(
  options: Options,
  read: (className: string) => Result | undefined,
): Result[] | undefined {
  return (options.class as string[] | undefined)?.map((name) => {
    const result = read(name.replaceAll(".", "/"));
    if (!result) throw new InputError(`the file has no class ${name}`);
    return result;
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
  if (file.rawAttributes) fields.push(["attribute section", describeRaw(file.rawAttributes)]);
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
