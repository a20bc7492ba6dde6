import {
  DecodeError,
  EncodeError,
  isModel,
  placeOf,
  toHex,
  type BytesLike,
  type Places,
  type PlaceOptions,
} from "@vm/binary";
import { readInstructions } from "./code/read.js";
import { decode, type DecodeOptions } from "./decode.js";
import { encodeAsStated } from "./encode.js";
import { flagNames, type FlagOwner } from "./flags.js";
import { formatConstant, formatInstruction, formatName, formatNameAndType } from "./format.js";
import { MAX_DEPTH, maxListingLength } from "./limits.js";
import type { Attribute, ClassFile, Code, Constant, Member } from "./model/index.js";
import { tagOf } from "./pool/tags.js";
import { releaseName } from "./version.js";

const PC_WIDTH = 5;

/** Decodes a class file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: DecodeOptions & PlaceOptions): string;
/**
 * Lists a class with its instructions and attributes, and with every name in place. A model is
 * listed as `encode` would write it, with each edit of its pool and the true offset of each
 * instruction. One that `encode` refuses is listed as it stands.
 */
export function disassemble(file: ClassFile | BytesLike, options?: PlaceOptions): string;
export function disassemble(
  source: ClassFile | BytesLike,
  options: DecodeOptions & PlaceOptions = {},
): string {
  const { places } = options;
  if (!isModel(source, "methods")) {
    return list(decode(source, { ...options, instructions: true }), source.byteLength, places);
  }
  let bytes: Uint8Array;
  try {
    bytes = encodeAsStated(source);
  } catch (error) {
    if (error instanceof EncodeError) return list(source, Infinity, places);
    throw error;
  }
  return disassemble(bytes, { maxDepth: MAX_DEPTH, warnings: [], places });
}

function list(file: ClassFile, fileLength: number, places: Places | undefined): string {
  const listing = new Listing(file, maxListingLength(fileLength), places);
  listing.line(0, declare("class", file.accessFlags, formatName(file.name)), "name");
  listing.line(
    1,
    `version ${file.majorVersion}.${file.minorVersion}, ${releaseName(file)}`,
    "majorVersion",
  );
  if (file.superclass !== null)
    listing.line(1, `extends ${formatName(file.superclass)}`, "superclass");
  for (const [at, name] of file.interfaces.entries()) {
    // The list has no place for an interface whose index is 0, so the later ones have moved up.
    const path = file.interfaceGaps ? undefined : `interfaces[${at}]`;
    listing.line(1, `implements ${formatName(name)}`, path);
  }
  listing.attributes(1, file.attributes, "attributes");
  file.fields.forEach((field, at) => listing.member("field", field, `fields[${at}]`));
  file.methods.forEach((method, at) => listing.member("method", method, `methods[${at}]`));
  if (file.trailing) listing.line(0, `\ntrailing ${toHex(file.trailing)}`, "trailing");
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
    readonly places: Places | undefined,
  ) {}

  line(depth: number, line: string, path?: string): void {
    const text = "  ".repeat(depth) + line;
    if (path !== undefined) this.places?.push(placeOf({ text, path }, this.text.length));
    this.#append(`${text}\n`);
  }

  member(owner: FlagOwner, member: Member, path: string): void {
    this.line(0, `\n${declare(owner, member.accessFlags, formatNameAndType(member))}`, path);
    this.attributes(1, member.attributes, `${path}.attributes`);
  }

  attributes(depth: number, attributes: Attribute[], listPath: string): void {
    for (const [at, attribute] of attributes.entries()) {
      const path = `${listPath}[${at}]`;
      if (attribute.kind === "Code") {
        this.#code(depth, attribute, path);
      } else if (attribute.kind === "raw") {
        this.line(
          depth,
          `raw ${formatName(attribute.name)} ${toHex(attribute.data)}`.trimEnd(),
          path,
        );
        if (attribute.damage) this.line(depth + 1, `damaged: ${attribute.damage.reason}`);
      } else {
        const { kind, ...fields } = attribute;
        this.#fields(depth, kind, Object.entries(fields), path);
      }
    }
  }

  #code(depth: number, code: Code, path: string): void {
    this.line(depth, `Code stack ${code.maxStack}, locals ${code.maxLocals}`, path);
    let index = 0;
    for (const instruction of readInstructions(this.file, code)) {
      const label = instruction.pc === undefined ? "" : `${instruction.pc}:`;
      const text = `${label.padStart(PC_WIDTH + 1)} ${formatInstruction(instruction)}`;
      this.line(depth, text, this.places && `${path}.code[${index++}]`);
    }
    for (const [at, { start, end, handler, catchType }] of code.exceptionTable.entries()) {
      const caught = catchType === null ? "any" : formatName(catchType);
      const text = `catch ${caught} from ${start} to ${end} at ${handler}`;
      this.line(depth + 1, text, `${path}.exceptionTable[${at}]`);
    }
    this.attributes(depth + 1, code.attributes, `${path}.attributes`);
  }

  /** A heading with its fields below it, or beside it if there is just one value. */
  #fields(depth: number, heading: string, fields: [string, unknown][], path: string): void {
    const only = fields.length === 1 ? fields[0][1] : undefined;
    if (only !== undefined && !Array.isArray(only))
      return this.#row(depth, `${heading} `, only, path);
    this.line(depth, heading, path);
    for (const [name, value] of fields) {
      const label = fields.length > 1 ? `${name} ` : "";
      if (!Array.isArray(value)) this.#row(depth + 1, label, value, `${path}.${name}`);
      else value.forEach((item, at) => this.#row(depth + 1, label, item, `${path}.${name}[${at}]`));
    }
  }

  #row(depth: number, label: string, value: unknown, path: string): void {
    this.#append("  ".repeat(depth));
    const start = this.text.length;
    this.#append(label);
    this.#value(value, false);
    this.places?.push({ start, end: this.text.length, path });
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
