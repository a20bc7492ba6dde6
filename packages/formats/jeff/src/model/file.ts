import type { ExceptionHandler } from "@vm/java-class";
import type { Instruction } from "./instructions.js";
import type { ClassLayout, FileLayout } from "./layout.js";

/** A whole JEFF file. `decode` returns it. */
export interface JeffFile {
  /** How its numbers are stored. */
  byteOrder: ByteOrder;
  /** The version of its content, which the format does not interpret. */
  fileVersion: { major: number; minor: number };
  /** Its classes. `encode` sorts them by name. */
  classes: JeffClass[];
  /** The attributes of the file itself. */
  attributes: Attribute[];
  /** The attribute section, if it is damaged. The file and its classes then have no attributes. */
  rawAttributes?: RawAttributes;
  /** Its digital signature, for which the format names no algorithm. */
  signature?: Uint8Array;
  /** Present if the file is laid out otherwise than `encode` would choose. */
  layout?: FileLayout;
}

/**
 * An attribute section that could not be decoded. It holds offsets into the rest of the file, so
 * `encode` refuses it once the file has been edited.
 */
export interface RawAttributes {
  /** The section's bytes. */
  data: Uint8Array;
  /** What was expected, and what was found. */
  damage: string;
  /** The CRC-32 of the file that it was read from, without any signature. */
  fileChecksum: number;
}

/** The order of a number's bytes. `-swapped` exchanges the halves of a 64-bit number. */
export type Endianness = "big" | "little" | "big-swapped" | "little-swapped";

/** How a file's numbers are stored. */
export interface ByteOrder {
  /** For integers, counts and offsets. */
  integers: Endianness;
  /** For `float` and `double`. */
  floats: Endianness;
}

/** A class or an interface. */
export interface JeffClass {
  /** Such as `java/util/Map$Entry`. */
  name: string;
  /** Bits of `AccessFlags`. */
  accessFlags: number;
  /** Null for `java/lang/Object` and for an interface. */
  superclass: string | null;
  /** The interfaces that it implements or extends directly. */
  interfaces: string[];
  /** Its own fields. `encode` sorts them. */
  fields: Member[];
  /** Its own methods. `encode` sorts them. */
  methods: Method[];
  /** Its attributes, in the file's order. */
  attributes: Attribute[];
  /** Present if the file is laid out otherwise than `encode` would choose. */
  layout?: ClassLayout;
}

/** What tells a field or a method from the others of its class. */
export interface SymbolicName {
  /** Its name. A constructor is `<init>`. */
  name: string;
  /** Its type as in a class file, such as `[I` or `(Ljava/lang/String;)V`. */
  descriptor: string;
}

/** A field or a method of some class. */
export interface MemberReference extends SymbolicName {
  /** The class in which the search for it starts. */
  owner: string;
}

/** A field, or the declaration of a method. */
export interface Member extends SymbolicName {
  /** Bits of `AccessFlags`. */
  accessFlags: number;
  /** Its attributes, in the file's order. */
  attributes: Attribute[];
}

/** A method. */
export interface Method extends Member {
  /** Its bytecode block, unless it is abstract or native. */
  body?: Body;
  /** The reserved word of a native method, if it is not zero. */
  nativeReference?: number;
}

/** A method's bytecode block and exception table. */
export interface Body {
  /** The most cells that the operand stack needs. */
  maxStack: number;
  /** The cells of local variables, parameters included. */
  maxLocals: number;
  /** Its instructions. */
  code: Instruction[];
  /** The handlers, in the order in which they are tried. */
  exceptionTable: ExceptionHandler[];
}

/** An attribute. The specification defines none, so its content stays bytes. */
export interface Attribute {
  /** The name of its type. */
  name: string;
  /** Bits of `AttributeFlags`. */
  flags: number;
  /** Its content. */
  data: Uint8Array;
}
