import { box, INDENTING_SPACE, OUTDENTING_SPACE, separated, SPACE, wholeBox } from "./boxes.js";
import type { Doc } from "./boxes.js";
import type { Constructor, Extension, Field, Item, Parameter } from "./items.js";
import type { TypeDeclaration, ValueDeclaration } from "./items.js";
import { ROW_SUFFIX } from "./outline.js";
import { Tightness, TypePrinter, type Context } from "./print-types.js";
import { identityOf, occursIn, pathText, type Type } from "./types.js";
import { spellValue } from "./words.js";

const TYPE_KEYWORDS = { none: "type nonrec", first: "type", next: "and" };

export function printValue(context: Context, { id, type, external }: Item & ValueDeclaration): Doc {
  const printer = new TypePrinter(context);
  printer.variables.survey(type);
  const name = spellValue(id.name, context.dialect);
  if (!external) return box(2, `val ${name} :`, SPACE, printer.print(type));

  // What holds for every argument and the result is said once, at the end.
  const { names, allocates, passing } = external;
  const common = passing.every((form) => form === passing[0]) ? passing[0] : undefined;
  const attributes = [common, allocates ? undefined : "noalloc"].filter((each) => each);
  return box(
    2,
    `external ${name} :`,
    [SPACE, printer.print(type, Tightness.Any, common ? [] : passing)],
    names.map((each, index) => [SPACE, `${index === 0 ? "= " : ""}"${each}"`]),
    attributes.map((attribute) => [SPACE, `[@@${attribute}]`]),
  );
}

export function printType(context: Context, item: Item & TypeDeclaration): Doc {
  const { body, isPrivate } = item;
  const printer = new TypePrinter(context);
  const { variables } = printer;
  const parameters = distinctParameters(item.parameters);
  const manifest = manifestOf(item);
  for (const { type } of parameters) {
    const isBlank = type.kind === "variable" && type.name === "_";
    if (isBlank && manifest && occursIn([manifest], type, context.reader)) variables.rename(type);
  }
  surveyParameters(
    printer,
    parameters.map(({ type }) => type),
  );
  const fields = body.kind === "record" ? body.fields : [];
  const constructors = body.kind === "variant" ? body.constructors : [];
  const types = [...fields.map(({ type }) => type), ...constructors.flatMap(typesOf)];
  for (const type of manifest ? [manifest, ...types] : types) variables.survey(type);

  const names = item.parameters.map((parameter, index) => {
    const marks = showsVariance(item, parameter) ? marksOf(context, item, parameter) : "";
    return marks + parameterName(printer, parameters[index].type);
  });
  const constraints = printConstraints(printer, parameters);
  const equals = isPrivate ? " = private" : " =";
  // The compiler names the variables of the body before those of the manifest.
  const definition = printBody(printer, body, equals);
  const equation = !manifest
    ? []
    : body.kind === "abstract"
      ? [equals, INDENTING_SPACE, printer.print(manifest)]
      : [" =", SPACE, printer.print(manifest)];
  const head = [`${TYPE_KEYWORDS[item.place]} `, withParameters(names, printer.name(item.id.name))];
  return box(
    2,
    wholeBox(2, head, equation, definition),
    constraints.map((constraint) => [SPACE, constraint]),
    item.attributes.map((attribute) => ` [@@${attribute}]`),
  );
}

/** A private row is named after the type that it defines, and must not be printed as that. */
function manifestOf({ id, manifest }: Item & TypeDeclaration): Type | undefined {
  const path = manifest?.kind === "variant" ? manifest.abbreviation?.path : undefined;
  const isOwn = path?.kind === "identifier" && path.id.key === id.key;
  return isOwn && manifest?.kind === "variant"
    ? { ...manifest, abbreviation: undefined }
    : manifest;
}

function printBody(printer: TypePrinter, body: TypeDeclaration["body"], equals: string): Doc {
  switch (body.kind) {
    case "abstract":
      return [];
    case "extensible":
      return [equals, " .."];
    case "record":
      return [equals, " ", printRecord(printer, body.fields)];
    case "variant": {
      const all = body.constructors.map((each) => printConstructor(printer, each));
      return [equals, INDENTING_SPACE, all.length === 0 ? "|" : separated(all, SPACE, "| ")];
    }
  }
}

/** A variance is printed only where the definition does not imply it. */
function showsVariance(
  { body, manifest, isPrivate }: TypeDeclaration,
  parameter: Parameter,
): boolean {
  if (parameter.type.kind !== "variable") return true;
  switch (body.kind) {
    case "abstract":
      return !manifest || isPrivate;
    case "extensible":
      return !manifest;
    case "record":
      return isPrivate;
    case "variant":
      return isPrivate || body.constructors.some(({ result }) => result);
  }
}

function marksOf({ dialect }: Context, declaration: TypeDeclaration, parameter: Parameter): string {
  const { body, manifest, isPrivate } = declaration;
  const isOpaque = body.kind === "abstract" && (!manifest || (isPrivate && hasHiddenRow(manifest)));
  const isInjective = dialect.hasInjectivity && parameter.isInjective && isOpaque;
  return signOf(parameter) + (isInjective ? "!" : "");
}

export function signOf({ mayBePositive, mayBeNegative }: Parameter): string {
  return !mayBeNegative ? "+" : !mayBePositive ? "-" : "";
}

function hasHiddenRow(type: Type): boolean {
  const row = identityOf(type);
  if (row.kind !== "named" || row.path.kind === "application") return false;
  return (row.path.kind === "member" ? row.path : row.path.id).name.endsWith(ROW_SUFFIX);
}

/** A parameter that is an earlier one again becomes a new one, with a constraint to be equal. */
export function distinctParameters<Each extends { type: Type }>(parameters: Each[]): Each[] {
  const seen = new Set<Type>();
  return parameters.map((parameter) => {
    const { type } = parameter;
    const isRepeated = seen.size === seen.add(type).size;
    return isRepeated ? { ...parameter, type: { kind: "tuple", items: [type] } } : parameter;
  });
}

/** Parameters are named first, whatever they are. */
function surveyParameters({ variables }: TypePrinter, types: Type[]): void {
  for (const type of types) variables.alias(type);
  for (const type of types) variables.survey(type);
  for (const type of types) variables.nameOf(type);
}

export function parameterName(printer: TypePrinter, type: Type): string {
  return printer.variables.nameOf(type) === "_" ? "_" : printer.variable(type);
}

/** A constraint for each parameter that is more than a variable. The last is named first. */
export function printConstraints(printer: TypePrinter, parameters: Parameter[]): Doc[] {
  return parameters
    .filter(({ type }) => type.kind !== "variable")
    .reverse()
    .map(({ type }) =>
      box(2, `constraint ${printer.variable(type)} =`, SPACE, printer.printDefinition(type)),
    )
    .reverse();
}

function withParameters(names: string[], name: string): Doc {
  if (names.length === 0) return name;
  if (names.length === 1) return box(0, names[0], SPACE, name);
  return box(0, "(", box(0, separated(names, ",", SPACE), ")"), SPACE, name);
}

function printRecord(printer: TypePrinter, fields: Field[]): Doc {
  const printField = ({ name, isMutable, type }: Field): Doc =>
    box(2, `${isMutable ? "mutable " : ""}${printer.name(name)} :`, SPACE, printer.print(type));
  return ["{", fields.map((field) => [SPACE, printField(field), ";"]), OUTDENTING_SPACE, "}"];
}

function typesOf({ args, fields = [], result }: Constructor): Type[] {
  return [...args, ...fields.map(({ type }) => type), ...(result ? [result] : [])];
}

function printConstructor(printer: TypePrinter, constructor: Constructor): Doc {
  const { args, fields, result } = constructor;
  const name = constructor.name === "::" ? "(::)" : constructor.name;
  const hasArguments = fields !== undefined || args.length > 0;
  const printArguments = (): Doc =>
    fields ? printRecord(printer, fields) : printer.printAll(args, " *", Tightness.Atom);
  if (!result) return hasArguments ? box(2, `${name} of`, SPACE, printArguments()) : name;
  return printer.variables.apart(() => {
    const last = printer.print(result, Tightness.Atom);
    return box(2, `${name} :`, SPACE, hasArguments ? [printArguments(), " -> "] : [], last);
  });
}

/** The two sides of `type t += A`. Of an exception only the second is printed. */
export interface PrintedExtension {
  head: Doc;
  added: Doc;
}

export function printExtension(context: Context, extension: Extension): PrintedExtension {
  const { extended, added, isPrivate } = extension;
  const printer = new TypePrinter(context);
  const parameters = distinctParameters(extended.args.map((type) => ({ type })));
  const types = parameters.map(({ type }) => type);
  surveyParameters(printer, types);
  for (const type of typesOf(added)) printer.variables.survey(type);
  const names = types.map((type) => parameterName(printer, type));
  // The compiler does not shorten the name of a type that is extended.
  const subject = withParameters(names, printer.name(pathText(extended.path, ({ name }) => name)));
  return {
    head: ["type ", subject, isPrivate ? " += private" : " +="],
    added: printConstructor(printer, added),
  };
}

/** Some constructors that one `type t += …` adds. */
export function joinExtensions(parts: PrintedExtension[]): Doc {
  const constructors = parts.map(({ added }) => added);
  return wholeBox(2, parts[0].head, INDENTING_SPACE, separated(constructors, SPACE, "| "));
}
