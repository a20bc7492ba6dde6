import { DecodeError, EncodeError, isModel, toHex, type BytesLike } from "@vm/binary";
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
export interface ListingOptions extends DecodeOptions {
  /** A class to list alone, which is read in place. If there is none, the listing is empty. */
  className?: string;
}

/** Decodes a file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: ListingOptions): string;
/**
 * Lists a file, or one class, with its instructions and with every name in place. A model is listed
 * as `encode` would write it: in the file's order, and with the true offset of each instruction.
 * One that `encode` refuses is listed as it stands.
 */
export function disassemble(subject: JeffFile | JeffClass | BytesLike): string;
export function disassemble(
  subject: JeffFile | JeffClass | BytesLike,
  options: ListingOptions = {},
): string {
  if (isModel<JeffFile | JeffClass>(subject, "attributes")) {
    const { file, length } = asWritten("classes" in subject ? subject : fileAround(subject));
    return join("classes" in subject ? listFile(file) : listClass(file.classes[0]), length);
  }
  const { className, warnings } = options;
  if (className === undefined) {
    const file = decode(subject, options);
    if (warnings) for (const error of checkExtras(file, subject)) warnings.push(error);
    return join(listFile(file), subject.byteLength);
  }
  const model = open(subject, options).readClass(className);
  return model ? join(listClass(model), subject.byteLength) : "";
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

function join(lines: Iterable<string>, fileLength: number): string {
  const maxLength = maxListingLength(fileLength);
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length <= maxLength) continue;
    throw new DecodeError("limit", 0, "", `the listing passes ${maxLength} characters`);
  }
  return text;
}

function* listFile(file: JeffFile): Generator<string> {
  const { fileVersion, byteOrder, rawAttributes, signature } = file;
  yield `file version ${fileVersion.major}.${fileVersion.minor}`;
  yield `  integers ${byteOrder.integers}, floats ${byteOrder.floats}`;
  yield `  options ${optionNames(optionsOf(file)).join(" ") || "none"}`;
  yield* file.attributes.map(formatAttribute);
  if (rawAttributes) {
    yield `  raw attributes ${toHex(rawAttributes.data)}`;
    yield `    damaged: ${rawAttributes.damage}`;
  }
  if (signature) yield `  signature ${toHex(signature)}`.trimEnd();
  for (const model of file.classes) {
    yield "";
    yield* listClass(model);
  }
}

function* listClass(model: JeffClass): Generator<string> {
  yield declare("class", model.accessFlags, formatName(model.name));
  if (model.superclass !== null) yield `  extends ${formatName(model.superclass)}`;
  for (const name of model.interfaces) yield `  implements ${formatName(name)}`;
  yield* model.attributes.map(formatAttribute);
  for (const field of model.fields) yield* listMember("field", field);
  for (const method of model.methods) yield* listMember("method", method);
}

function* listMember(owner: FlagOwner, member: Method): Generator<string> {
  const { accessFlags, name, descriptor, body } = member;
  yield `\n${declare(owner, accessFlags, `${formatName(name)}:${formatName(descriptor)}`)}`;
  yield* member.attributes.map(formatAttribute);
  if (!body) return;
  yield `  stack ${body.maxStack}, locals ${body.maxLocals}`;
  for (const instruction of body.code) {
    const label = instruction.pc === undefined ? "" : `${instruction.pc}:`;
    yield `  ${label.padStart(PC_WIDTH + 1)} ${formatInstruction(instruction)}`;
  }
  for (const { start, end, handler, catchType } of body.exceptionTable) {
    const caught = catchType === null ? "any" : formatName(catchType);
    yield `  catch ${caught} from ${start} to ${end} at ${handler}`;
  }
}

function declare(owner: FlagOwner, accessFlags: number, name: string): string {
  return [owner, ...flagNames(accessFlags, owner), name].join(" ");
}

function formatAttribute({ name, data }: Attribute): string {
  return `  attribute ${formatName(name)} ${toHex(data)}`.trimEnd();
}
