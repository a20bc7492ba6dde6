import { countOf } from "@vm/asm";
import * as java from "@vm/java-class";
import type { Adapter, Format, Summary } from "../adapter.js";
import { InputError } from "../errors.js";
import { checkExpansion } from "./expansion.js";
import { convert, stripClass, stripJar } from "./java-rewrite.js";
import { javaSource } from "./java-source.js";
import { describeRaw } from "./raw.js";
import { abridge } from "./wording.js";

const classFormat: Format<java.ClassFile> = {
  modelVersion: 1,
  decode: (bytes, options) => java.decode(bytes, { ...options, instructions: true }),
  encode: java.encode,
  check,
  toStored: checkExpansion,
  summarize,
};

export const adapter: Adapter = {
  format: classFormat,
  ...javaSource(classFormat, () => undefined),
  disassemble: (bytes, limits, { exact }) =>
    exact ? java.disassembleExact(bytes, limits) : java.disassemble(bytes, limits),
  convert,
  strip: stripClass,
  stripArchive: stripJar,
  listParts: java.listParts,
};

function check(file: java.ClassFile): void {
  const problems = java.verify(file);
  if (problems.length === 0) return;
  const [{ path, reason }, ...others] = problems;
  const rest =
    others.length > 0 ? `; the JVM would refuse ${countOf(others.length, "other method")} too` : "";
  throw new InputError(`in ${path}: ${reason}${rest}`);
}

function summarize(file: java.ClassFile): Summary {
  const module = java.findAttribute(file, "Module");
  const kind = file.accessFlags & java.AccessFlags.interface ? "interface" : "class";
  const subject = module ? `module ${module.name}` : `${kind} ${file.name}`;
  const fields: Summary["fields"] = [
    ["flags", java.flagNames(file.accessFlags, "class").join(" ")],
    ["extends", file.superclass ?? ""],
    ["source", java.findAttribute(file, "SourceFile")?.name ?? ""],
    ["constants", String(file.constantPool.filter((entry) => entry !== null).length)],
  ];
  return {
    headline: `${file.majorVersion}.${file.minorVersion} (${java.releaseName(file)}), ${subject}`,
    fields: fields.filter(([, value]) => value !== ""),
    tables: [
      { title: "interfaces", rows: file.interfaces.map((name) => [abridge(name)]) },
      { title: "fields", rows: file.fields.map((field) => describe(file, field, "field")) },
      { title: "methods", rows: file.methods.map((method) => describe(file, method, "method")) },
      {
        title: "attributes",
        rows: file.attributes.map((item) =>
          item.kind === "raw" ? [abridge(item.name), describeRaw(item)] : [item.kind, ""],
        ),
      },
    ],
  };
}

function describe(file: java.ClassFile, member: java.Member, owner: java.FlagOwner): string[] {
  const code = java.findAttribute(member, "Code");
  const constant = java.findAttribute(member, "ConstantValue")?.constant;
  const details = [
    java.flagNames(member.accessFlags, owner).join(" "),
    code && countOf(java.readInstructions(file, code).length, "instruction"),
    constant && `value ${java.formatConstant(shorten(constant))}`,
    ...[...member.attributes, ...(code?.attributes ?? [])].map(
      (item) => item.kind === "raw" && item.damage && `${item.name} (${describeRaw(item)})`,
    ),
  ];
  const name = `${abridge(member.name)}:${abridge(member.descriptor)}`;
  return [name, details.filter(Boolean).join(", ")];
}

function shorten(constant: java.Constant): java.Constant {
  return constant.kind === "String" ? { ...constant, value: abridge(constant.value) } : constant;
}
