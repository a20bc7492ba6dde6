import { DecodeError, toHex } from "@vm/binary";
import { flagNames, type FlagOwner } from "@vm/java-class";
import { formatInstruction, formatName } from "./format.js";
import { MAX_LISTING_LENGTH } from "./limits.js";
import type { Attribute, JeffClass, JeffFile, Method } from "./model/index.js";
import { optionNames, optionsOf } from "./options.js";

const PC_WIDTH = 5;

/** Lists a file, or one class, with its instructions and with every name in place. */
export function disassemble(subject: JeffFile | JeffClass): string {
  let text = "";
  for (const line of "classes" in subject ? listFile(subject) : listClass(subject)) {
    text += `${line}\n`;
    if (text.length <= MAX_LISTING_LENGTH) continue;
    throw new DecodeError("limit", 0, "", `the listing passes ${MAX_LISTING_LENGTH} characters`);
  }
  return text;
}

function* listFile(file: JeffFile): Generator<string> {
  const { fileVersion, byteOrder, signature } = file;
  yield `file version ${fileVersion.major}.${fileVersion.minor}`;
  yield `  integers ${byteOrder.integers}, floats ${byteOrder.floats}`;
  yield `  options ${optionNames(optionsOf(file)).join(" ") || "none"}`;
  yield* file.attributes.map(formatAttribute);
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
