import { DecodeError, EncodeError, isModel, toHex, type BytesLike } from "@vm/binary";
import { readInstructions } from "./code/read.js";
import { decode, type DecodeOptions } from "./decode.js";
import { encode } from "./encode.js";
import { flagNames, type FlagOwner } from "./flags.js";
import { formatConstant, formatInstruction, formatName, formatNameAndType } from "./format.js";
import { MAX_DEPTH, maxListingLength } from "./limits.js";
import type { Attribute, ClassFile, Code, Constant, Member } from "./model/index.js";
import { tagOf } from "./pool/tags.js";
import { releaseName } from "./version.js";

const PC_WIDTH = 5;

/** Decodes a class file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: DecodeOptions): string;
/**
 * Lists a class with its instructions and attributes, and with every name in place. A model is
 * listed as `encode` would write it, with each edit of its pool and the true offset of each
 * instruction. One that `encode` refuses is listed as it stands.
 */
export function disassemble(file: ClassFile | BytesLike): string;
export function disassemble(source: ClassFile | BytesLike, options: DecodeOptions = {}): string {
  if (!isModel(source, "methods")) {
    return list(decode(source, { ...options, instructions: true }), source.byteLength);
  }
  let bytes: Uint8Array;
  try {
    bytes = encode(source);
  } catch (error) {
    if (error instanceof EncodeError) return list(source, Infinity);
    throw error;
  }
  return disassemble(bytes, { maxDepth: MAX_DEPTH, warnings: [] });
}

function list(file: ClassFile, fileLength: number): string {
  const listing = new Listing(file, maxListingLength(fileLength));
  listing.line(0, declare("class", file.accessFlags, formatName(file.name)));
  listing.line(1, `version ${file.majorVersion}.${file.minorVersion}, ${releaseName(file)}`);
  if (file.superclass !== null) listing.line(1, `extends ${formatName(file.superclass)}`);
  for (const name of file.interfaces) listing.line(1, `implements ${formatName(name)}`);
  listing.attributes(1, file.attributes);
  for (const field of file.fields) listing.member("field", field);
  for (const method of file.methods) listing.member("method", method);
  if (file.trailing) listing.line(0, `\ntrailing ${toHex(file.trailing)}`);
  return listing.text;
}

function declare(owner: FlagOwner, accessFlags: number, name: string): string {
  return [owner, ...flagNames(accessFlags, owner), name].join(" ");
}

class Listing {
  text = "";

  constructor(
    readonly file: ClassFile,
    readonly maxLength: number,
  ) {}

  line(depth: number, line: string): void {
    this.#append(`${"  ".repeat(depth)}${line}\n`);
  }

  member(owner: FlagOwner, member: Member): void {
    this.line(0, `\n${declare(owner, member.accessFlags, formatNameAndType(member))}`);
    this.attributes(1, member.attributes);
  }

  attributes(depth: number, attributes: Attribute[]): void {
    for (const attribute of attributes) {
      if (attribute.kind === "Code") {
        this.#code(depth, attribute);
      } else if (attribute.kind === "raw") {
        this.line(depth, `raw ${formatName(attribute.name)} ${toHex(attribute.data)}`.trimEnd());
        if (attribute.damage) this.line(depth + 1, `damaged: ${attribute.damage.reason}`);
      } else {
        const { kind, ...fields } = attribute;
        this.#fields(depth, kind, Object.entries(fields));
      }
    }
  }

  #code(depth: number, code: Code): void {
    this.line(depth, `Code stack ${code.maxStack}, locals ${code.maxLocals}`);
    for (const instruction of readInstructions(this.file, code)) {
      const label = instruction.pc === undefined ? "" : `${instruction.pc}:`;
      this.line(depth, `${label.padStart(PC_WIDTH + 1)} ${formatInstruction(instruction)}`);
    }
    for (const { start, end, handler, catchType } of code.exceptionTable) {
      const caught = catchType === null ? "any" : formatName(catchType);
      this.line(depth + 1, `catch ${caught} from ${start} to ${end} at ${handler}`);
    }
    this.attributes(depth + 1, code.attributes);
  }

  /** A heading with its fields below it, or beside it if there is just one value. */
  #fields(depth: number, heading: string, fields: [string, unknown][]): void {
    const only = fields.length === 1 ? fields[0][1] : undefined;
    if (only !== undefined && !Array.isArray(only)) return this.#row(depth, `${heading} `, only);
    this.line(depth, heading);
    for (const [name, value] of fields) {
      const label = fields.length > 1 ? `${name} ` : "";
      for (const item of Array.isArray(value) ? value : [value]) this.#row(depth + 1, label, item);
    }
  }

  #row(depth: number, label: string, value: unknown): void {
    this.#append("  ".repeat(depth) + label);
    this.#value(value, false);
    this.#append("\n");
  }

  #value(value: unknown, isNested: boolean): void {
    if (typeof value === "string") return this.#append(formatName(value));
    if (value instanceof Uint8Array) return this.#append(toHex(value));
    if (typeof value !== "object" || value === null) return this.#append(String(value));
    if (tagOf(value as Constant) !== 0) return this.#append(formatConstant(value as Constant));

    const isList = Array.isArray(value);
    const entries = Object.entries(value);
    const [open, close] = isList ? "[]" : isNested && entries.length > 1 ? "()" : ["", ""];
    this.#append(open);
    entries.forEach(([name, inner], position) => {
      const label = isList || name === "kind" ? "" : `${name} `;
      this.#append(position > 0 ? `, ${label}` : label);
      this.#value(inner, true);
    });
    this.#append(close);
  }

  #append(text: string): void {
    this.text += text;
    if (this.text.length <= this.maxLength) return;
    throw new DecodeError("limit", 0, "", `the listing passes ${this.maxLength} characters`);
  }
}
