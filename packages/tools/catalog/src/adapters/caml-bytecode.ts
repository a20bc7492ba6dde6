import { countOf } from "@vm/asm";
import * as caml from "@vm/caml-bytecode";
import { fieldsOf, fromTree, toTree, type Tree } from "@vm/caml-marshal";
import type { Adapter, Format, Summary } from "../adapter.js";
import { marshalOptions } from "./caml-marshal.js";
import { describeRaw } from "./raw.js";
import { abridge } from "./wording.js";

const camlFormat: Format<caml.CamlFile, caml.CamlFile<Tree>> = {
  modelVersion: 1,
  decode: (bytes, options) => caml.decode(bytes, marshalOptions(options)),
  encode: caml.encode,
  toStored: (file) => caml.mapValues(file, toTree),
  fromStored: (file) => caml.mapValues(file, fromTree),
  summarize,
};

export const adapter: Adapter = {
  format: camlFormat,
  disassemble: (bytes, limits) => caml.disassemble(bytes, marshalOptions(limits)),
};

function summarize(file: caml.CamlFile): Summary {
  const release = caml.releaseOf(file);
  const names = caml.moduleNames(file).map(abridge);
  const version = `version ${String(file.version).padStart(3, "0")}${release ? ` (OCaml ${release})` : ""}`;
  if (file.kind === "interface" && file.tree) {
    return summarizeTree(file.tree, version, file.values.length > 0);
  }
  const headline = `${version}, ${file.kind}`;
  if (file.kind === "interface")
    return { headline: `${headline} ${names[0]}`, fields: [], tables: [] };
  if (file.kind !== "executable") {
    const rows = file.units.map((unit, at) => [names[at], describeUnit(unit)]);
    return {
      headline: file.kind === "object" ? `${headline} ${names[0]}` : headline,
      fields: [],
      tables: [{ title: "units", rows }],
    };
  }
  return {
    headline,
    fields: [["launcher", countOf(file.launcher.length, "byte")]],
    tables: [
      {
        title: "sections",
        rows: file.sections.map((section) => [
          section.id === "raw" ? section.name : section.id,
          describeSection(section),
        ]),
      },
      { title: "globals", rows: names.map((name) => [name]) },
    ],
  };
}

function summarizeTree(tree: caml.TypedTree, version: string, hasInterface: boolean): Summary {
  const { module, subject = "module", source } = caml.describeTypedTree(tree);
  const fields: Summary["fields"] = source === undefined ? [] : [["source", abridge(source)]];
  fields.push(["copy of the .cmi", hasInterface ? "yes" : "no"]);
  const headline = `${version}, typed tree of the ${subject} ${abridge(module)}`;
  return { headline, fields, tables: [] };
}

function describeUnit({ instructions, rawCode, rawDebug }: caml.Unit): string {
  const code = rawCode
    ? `code of ${describeRaw(rawCode)}`
    : countOf(instructions.length, "instruction");
  return rawDebug ? `${code}; debug information of ${describeRaw(rawDebug)}` : code;
}

export function describeSection(section: caml.Section): string {
  switch (section.id) {
    case "CODE":
      return countOf(section.instructions.length, "instruction");
    case "DATA":
      return countOf(fieldsOf(section.content.value)?.length ?? 0, "global");
    case "DBUG":
      return countOf(section.modules.length, "module");
    case "RNTM":
      return section.path.replace(/[\0\n]$/, "");
    case "raw":
      return describeRaw(section);
    default:
      return "names" in section ? countOf(section.names.length, "name") : "a value";
  }
}
