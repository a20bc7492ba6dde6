import { countOf } from "@vm/asm";
import { DecodeError } from "@vm/binary";
import * as caml from "@vm/caml-bytecode";
import { fieldsOf } from "@vm/caml-marshal";
import type { Summary, Table } from "../adapter.js";
import { describeRaw } from "./raw.js";
import { abridge } from "./wording.js";

type Details = Omit<Summary, "headline">;

/** What `ocamlobjinfo` prints in the place of a digest that is not known. */
const NO_DIGEST = "-".repeat(32);

export function summarize(file: caml.CamlFile): Summary {
  const release = caml.releaseOf(file);
  const version = `version ${String(file.version).padStart(3, "0")}`;
  const parts = [
    describeContent(file),
    orReason("imports", () => describeNeeds(file)),
    orReason("signature", () => describeSignature(file)),
  ];
  return {
    headline: `${version}${release ? ` (OCaml ${release})` : ""}, ${subjectOf(file)}`,
    fields: parts.flatMap(({ fields = [] }) => fields),
    tables: parts.flatMap(({ tables = [] }) => tables),
    texts: parts.flatMap(({ texts = [] }) => texts),
  };
}

function subjectOf(file: caml.CamlFile): string {
  if (file.kind === "executable" || file.kind === "library") return file.kind;
  const name = abridge(caml.moduleNames(file)[0]);
  if (file.kind !== "interface" || !file.tree) return `${file.kind} ${name}`;
  return `typed tree of the ${caml.describeTypedTree(file.tree).subject ?? "module"} ${name}`;
}

/** A file is still shown if the compiler's records in it are not understood. */
function orReason(subject: string, describe: () => Partial<Details>): Partial<Details> {
  try {
    return describe();
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { fields: [[subject, `not shown: in ${error.path}, ${error.reason}`]] };
  }
}

function describeContent(file: caml.CamlFile): Partial<Details> {
  if (file.kind === "interface") {
    if (!file.tree) return {};
    const { source } = caml.describeTypedTree(file.tree);
    const fields: Details["fields"] = source === undefined ? [] : [["source", abridge(source)]];
    return { fields: [...fields, ["copy of the .cmi", file.values.length > 0 ? "yes" : "no"]] };
  }
  const names = caml.moduleNames(file);
  if (file.kind !== "executable") {
    const rows = file.units.map((unit, at) => [abridge(names[at]), describeUnit(unit)]);
    return { tables: [{ title: "units", rows }] };
  }
  const rows = file.sections.map((section) => [
    section.id === "raw" ? section.name : section.id,
    describeSection(section),
  ]);
  return {
    fields: [["launcher", countOf(file.launcher.length, "byte")]],
    tables: [{ title: "sections", rows }, listOf("globals", names)],
  };
}

function describeNeeds(file: caml.CamlFile): Partial<Details> {
  const info = caml.objectInfo(file);
  const libraries = [
    listOf("C objects", info.cObjects),
    listOf("C options", info.cOptions),
    listOf("shared C libraries", info.dlls),
    listOf("folders of shared C libraries", info.dllPaths),
  ];
  const alwaysLinked = info.units.filter((unit) => unit.isAlwaysLinked).map(({ name }) => name);
  if (file.kind === "library") {
    const units = info.units.flatMap((unit) => tablesOf(unit, ` of ${abridge(unit.name)}`));
    return {
      fields: [["custom runtime", info.isCustom ? "needed" : "not needed"]],
      tables: [...libraries, listOf("always linked", alwaysLinked), ...units],
    };
  }
  return {
    fields: file.kind === "object" ? [["always linked", alwaysLinked.length ? "yes" : "no"]] : [],
    tables: [...libraries, ...tablesOf(info.units.at(0) ?? { ...info, requiredGlobals: [] }, "")],
  };
}

function tablesOf(
  needs: Pick<caml.UnitInfo, "imports" | "requiredGlobals" | "primitives">,
  suffix: string,
): Table[] {
  const rows = needs.imports.map(({ name, digest = NO_DIGEST }) => [abridge(name), digest]);
  return [
    { title: `imported interfaces${suffix}`, rows },
    listOf(`required globals${suffix}`, needs.requiredGlobals),
    listOf(`primitives${suffix}`, needs.primitives),
  ];
}

function listOf(title: string, names: string[]): Table {
  return { title, rows: names.map((name) => [abridge(name)]) };
}

function describeSignature(file: caml.CamlFile): Partial<Details> {
  const signature = caml.signatureOf(file);
  return signature ? { texts: [{ title: "signature", text: signature.text }] } : {};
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
