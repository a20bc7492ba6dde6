import { crc32, decodeLatin1 } from "@vm/binary";
import type { BytesLike, FilePart, MappableOptions, PartLine } from "@vm/binary";
import { encode, fieldsOf, formatUpTo, type Marshaled } from "@vm/caml-marshal";
import { addCodeParts, type Speller } from "./code-parts.js";
import { decode, type DecodeOptions } from "./codec.js";
import { Counter } from "./counter.js";
import type { Archive, Executable, Interface, Section } from "./model.js";
import { objectInfo, type ImportedInterface } from "./object-info.js";
import { programOf, programsOf } from "./programs.js";
import { findSection, globalNames, moduleNames } from "./queries.js";
import { signatureOf } from "./signature/signature.js";
import { isDebugging } from "./strip.js";

/** What is printed of a value that holds a Bigarray, a closure or a NaN does not say all of it. */
const INEXACT = /<bigarray|<code|nan/;
/** A launcher that is longer than this is no script. */
const LONGEST_SCRIPT = 4096;

/**
 * A file as named parts to compare: the functions of its code, or the items of its signature, and
 * what it needs from other files. Jumps lead to labels, and globals and primitives have their names
 * or their whole values, so no line changes when code or a table's entry moves.
 */
export function listParts(
  bytes: BytesLike,
  options: DecodeOptions & MappableOptions = {},
): FilePart[] {
  const file = decode(bytes, { ...options, lazy: true });
  const counter = new Counter(bytes.byteLength);
  const spell: Speller = (referent) => {
    if (typeof referent === "string") return counter.count(referent);
    const text = counter.count(formatUpTo(referent.constant, counter.room));
    return INEXACT.test(text) ? `${text} (${sumUpValue({ value: referent.constant })})` : text;
  };
  const parts = [partOf("header", [`${file.kind}, version ${file.version}`])];
  if (file.kind === "executable") addExecutable(parts, file, spell);
  else if (file.kind === "interface") addInterface(parts, file, spell);
  else addArchive(parts, file, spell);
  return parts;
}

function addExecutable(parts: FilePart[], file: Executable, spell: Speller): void {
  const { imports, primitives, dlls, dllPaths } = objectInfo(file);
  const data = fieldsOf(findSection(file, "DATA")?.content.value) ?? [];
  const presets = [...globalNames(file)]
    .filter(([slot]) => slot in data && data[slot] !== 0)
    .map(([slot, name]) => `${spell(name)} = ${spell({ constant: data[slot] })}`);
  parts.push(
    partOf("launcher", describeLauncher(file.launcher)),
    partOf("imports", importLines(imports)),
    partOf("primitives", primitives.sort()),
    partOf("predefined globals", presets.sort()),
    partOf("C libraries", [...prefixed("library", dlls), ...prefixed("folder", dllPaths)]),
    { name: "other sections", lines: file.sections.flatMap(describeOther) },
  );
  addCodeParts(parts, programOf(file), spell);
}

function describeLauncher(launcher: Uint8Array): string[] {
  const text = launcher.length <= LONGEST_SCRIPT ? decodeLatin1(launcher) : "";
  return text.startsWith("#!") ? text.split("\n") : [sumUp(launcher)];
}

function describeOther(section: Section): PartLine[] {
  if (section.id === "RNTM") return [{ text: `RNTM ${section.path}` }];
  if (section.id === "DBUG") return debugLines(section.modules.flatMap(({ values }) => values));
  if (section.id !== "raw") return [];
  return [{ text: `${section.name} ${sumUp(section.data)}`, isDebugging: isDebugging(section) }];
}

function addArchive(parts: FilePart[], file: Archive, spell: Speller): void {
  const { units, cObjects, cOptions, dlls, isCustom } = objectInfo(file);
  if (file.kind === "library") {
    const lines = [...prefixed("object", cObjects), ...prefixed("option", cOptions)];
    const custom = isCustom ? ["custom runtime"] : [];
    parts.push(partOf("C libraries", [...custom, ...lines, ...prefixed("library", dlls)]));
  }
  const isAlone = file.kind === "object";
  let at = 0;
  for (const program of programsOf(file)) {
    const { name, imports, requiredGlobals, primitives, isAlwaysLinked } = units[at];
    const { debug, rawCode, rawDebug } = file.units[at++];
    const { lines } = partOf("", [
      `module ${name}`,
      ...prefixed("imports", importLines(imports)),
      ...prefixed("requires", requiredGlobals.sort()),
      ...prefixed("declares", primitives.sort()),
      ...(isAlwaysLinked ? ["always linked"] : []),
      ...(rawCode ? [`damaged code of ${sumUp(rawCode.data)}`] : []),
    ]);
    if (rawDebug)
      lines.push({ text: `damaged events, ${sumUp(rawDebug.data)}`, isDebugging: true });
    parts.push({
      name: isAlone ? "unit" : `unit ${name}`,
      lines: [...lines, ...debugLines(debug)],
    });
    addCodeParts(parts, program, spell, isAlone);
  }
}

function addInterface(parts: FilePart[], file: Interface, spell: Speller): void {
  const { values, tree, trailing } = file;
  const facts = [
    `module ${moduleNames(file)[0]}`,
    ...values.slice(2).map(({ value }) => `flags ${spell({ constant: value })}`),
    ...(tree ? [`typed tree of ${sumUpValue(tree.content)}`] : []),
    ...(trailing ? [`trailing ${sumUp(trailing)}`] : []),
  ];
  const { items = [], namesOnly } = signatureOf(file) ?? {};
  // Names alone would miss a changed type.
  if (namesOnly) facts.push(`signature of ${sumUpValue(values[0])}`);
  parts.push(partOf("module", facts), partOf("imports", importLines(objectInfo(file).imports)));
  for (const { kind, name, text } of items)
    parts.push({ ...partOf(`${kind} ${name}`, text.split("\n")), isOrdered: true });
}

function partOf(name: string, texts: string[]): FilePart {
  return { name, lines: texts.map((text) => ({ text })) };
}

function prefixed(word: string, names: string[]): string[] {
  return names.map((name) => `${word} ${name}`);
}

function importLines(imports: ImportedInterface[]): string[] {
  return imports.map(({ name, digest }) => (digest ? `${name} ${digest}` : name)).sort();
}

/** Events also hold types and folders, which the lines of the code do not show. */
function debugLines(values: Marshaled[]): PartLine[] {
  return values.map((value) => ({
    text: `debugging data, ${sumUpValue(value)}`,
    isDebugging: true,
  }));
}

function sumUpValue(value: Marshaled): string {
  return sumUp(encode(value));
}

function sumUp(bytes: Uint8Array): string {
  return `${bytes.length} bytes with CRC-32 ${crc32(bytes).toString(16).padStart(8, "0")}`;
}
