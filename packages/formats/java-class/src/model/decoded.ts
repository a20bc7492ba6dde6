import type { Attribute, Code } from "./attributes.js";
import type { ClassFile, Member } from "./class-file.js";
import type { Instruction } from "./instructions.js";

// These types give out code as instructions, and still take whatever a `ClassFile` takes.

/** A class whose code is instructions. `decode(bytes, { instructions: true })` returns it. */
export interface DecodedClassFile extends ClassFile {
  /** Its own methods. */
  get methods(): DecodedList<DecodedMethod, Member>;
  set methods(methods: Member[]);
}

/** A method whose code is instructions. */
export interface DecodedMethod extends Member {
  /** Its attributes, in the file's order. */
  get attributes(): DecodedList<DecodedAttribute, Attribute>;
  set attributes(attributes: Attribute[]);
}

/** An attribute of a {@link DecodedMethod}. */
export type DecodedAttribute = Exclude<Attribute, { kind: "Code" }> | DecodedCode;

/** A `Code` attribute whose code is instructions. */
export interface DecodedCode extends Code {
  /** The attribute's name. */
  kind: "Code";
  /** The method's instructions. */
  get code(): Instruction[];
  set code(code: Instruction[] | Uint8Array);
}

/** An array of decoded items, to which an item of the wider type may be added. */
export interface DecodedList<Item extends Wider, Wider> extends Array<Item> {
  /** Adds items at the end. */
  push(...items: Wider[]): number;
  /** Adds items at the start. */
  unshift(...items: Wider[]): number;
  /** Removes items, and adds others in their place. */
  splice(start: number, deleteCount?: number, ...items: Wider[]): Item[];
}
