import {
  DecodeError,
  EncodeError,
  isModel,
  placeOf,
  toHex,
  type BytesLike,
  type Line,
  type Places,
  type PlaceOptions,
} from "@vm/binary";
import { flagNames, type FlagOwner } from "@vm/java-class";
import { checkExtras } from "./check-extras.js";
import { decode, type DecodeOptions } from "./decode.js";
import { encode } from "./encode.js";
import { formatInstruction, formatName } from "./format.js";
import { maxListingLength } from "./limits.js";
import type { Attribute, JeffClass, JeffFile, Method } from "./model/index.js";
import { open } from "./open.js";
import { optionNames, optionsOf } from "./options.js";

const PC_WIDTH = 5;

/** The options of {@link disassemble} for a file's bytes. */
export interface ListingOptions extends DecodeOptions, PlaceOptions {
  /** A class to list alone, which is read in place. If there is none, the listing is empty. It fills no `places`. */
  className?: string;
}

/** Decodes a file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: ListingOptions): string;
/**
 * Lists a file, or one class, with its instructions and with every name in place. A model is listed
 * as `encode` would write it: in the file's order, and with the true offset of each instruction.
 * One that `encode` refuses is listed as it stands.
 */
export function disassemble(
  subject: JeffFile | JeffClass | BytesLike,
  options?: PlaceOptions,
): string;
export function disassemble(
  subject: JeffFile | JeffClass | BytesLike,
  options: ListingOptions = {},
): string {
  if (isModel<JeffFile | JeffClass>(subject, "attributes")) {
    const { file, length } = asWritten("classes" in subject ? subject : fileAround(subject));
    const lines = "classes" in subject ? listFile(file) : listClass(file.classes[0], 0);
    return join(lines, length, options.places);
  }
  const { className, warnings } = options;
  if (className === undefined) {
    const file = decode(subject, options);
    if (warnings) for (const error of checkExtras(file, subject)) warnings.push(error);
    return join(listFile(file), subject.byteLength, options.places);
  }
  const model = open(subject, options).readClass(className);
  return model ? join(listClass(model, 0), subject.byteLength) : "";
}

/** The model that a reader of its bytes would get, and the length of those. */
function asWritten(file: JeffFile): { file: JeffFile; length: number } {
  try {
    const bytes = encode(file);
    return { file: decode(bytes, { warnings: [] }), length: bytes.length };
  } catch (error) {
    if (!(error instanceof EncodeError || error instanceof DecodeError)) throw error;
    return { file, length: Infinity };
  }
}

function fileAround(model: JeffClass): JeffFile {
  const byteOrder = { integers: "big", floats: "big" } as const;
  return { byteOrder, fileVersion: { major: 1, minor: 0 }, classes: [model], attributes: [] };
}

function join(lines: Iterable<Line>, fileLength: number, places?: Places): string {
  const maxLength = maxListingLength(fileLength);
  let text = "";
  for (const line of lines) {
    if (typeof line !== "string") places?.push(placeOf(line, text.length));
    text += `${typeof line === "string" ? line : line.text}\n`;
    if (text.length <= maxLength) continue;
    throw new DecodeError("limit", 0, "", `the listing passes ${maxLength} characters`);
  }
  return text;
}

function* listFile(file: JeffFile): Generator<Line> {
  const { fileVersion, byteOrder, rawAttributes, signature } = file;
  yield {
    text: `file version ${fileVersion.major}.${fileVersion.minor}`,
    path: "header.fileVersion",
  };
  yield {
    text: `  integers ${byteOrder.integers}, floats ${byteOrder.floats}`,
    path: "header.byteOrder",
  };
  yield {
    text: `  options ${optionNames(optionsOf(file)).join(" ") || "none"}`,
    path: "header.options",
  };
  yield* file.attributes.map(formatAttribute);
  if (rawAttributes) {
    yield `  raw attributes ${toHex(rawAttributes.data)}`;
    yield `    damaged: ${rawAttributes.damage}`;
  }
  if (signature) yield { text: `  signature ${toHex(signature)}`.trimEnd(), path: "signature" };
  for (const [index, model] of file.classes.entries()) {
    yield "";
    yield* listClass(model, index);
  }
}

function* listClass(model: JeffClass, index: number): Generator<Line> {
  const path = `classes[${index}]`;
  yield { text: declare("class", model.accessFlags, formatName(model.name)), path };
  if (model.superclass !== null)
    yield { text: `  extends ${formatName(model.superclass)}`, path: `${path}.header.superclass` };
  for (const [at, name] of model.interfaces.entries())
    yield { text: `  implements ${formatName(name)}`, path: `${path}.interfaces[${at}]` };
  yield* model.attributes.map(formatAttribute);
  for (const [at, field] of model.fields.entries())
    yield* listMember("field", field, `${path}.fields[${at}]`);
  for (const [at, method] of model.methods.entries())
    yield* listMember("method", method, `${path}.methods[${at}]`);
}

function* listMember(owner: FlagOwner, member: Method, path: string): Generator<Line> {
  const { accessFlags, name, descriptor, body } = member;
  yield "";
  yield {
    text: declare(owner, accessFlags, `${formatName(name)}:${formatName(descriptor)}`),
    path,
  };
  yield* member.attributes.map(formatAttribute);
  if (!body) return;
  yield { text: `  stack ${body.maxStack}, locals ${body.maxLocals}`, path: `${path}.body` };
  for (const [at, instruction] of body.code.entries()) {
    const label = instruction.pc === undefined ? "" : `${instruction.pc}:`;
    const text = `  ${label.padStart(PC_WIDTH + 1)} ${formatInstruction(instruction)}`;
    yield { text, path: `${path}.body.code[${at}]` };
  }
  for (const [at, { start, end, handler, catchType }] of body.exceptionTable.entries()) {
    const caught = catchType === null ? "any" : formatName(catchType);
    const text = `  catch ${caught} from ${start} to ${end} at ${handler}`;
    yield { text, path: `${path}.body.exceptionTable[${at}]` };
  }
}

function declare(owner: FlagOwner, accessFlags: number, name: string): string {
  return [owner, ...flagNames(accessFlags, owner), name].join(" ");
}

function formatAttribute({ name, data }: Attribute): string {
  return `  attribute ${formatName(name)} ${toHex(data)}`.trimEnd();
}
