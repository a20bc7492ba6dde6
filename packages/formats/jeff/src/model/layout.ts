import type { Attribute, MemberReference, SymbolicName } from "./file.js";
import type { ConstantValue } from "./instructions.js";

/** The choices that the format leaves to a writer. `encode` starts from them, and adds the rest. */
export interface FileLayout extends Spelling {
  /** The option flags that are set although the content does not call for them. */
  extraOptions?: number;
  /** The option flags that are clear although the content calls for them. */
  omittedOptions?: number;
  /** Packages to list, used or not. */
  packages?: string[];
  /** External classes to list, used or not. */
  classes?: string[];
  /** Symbolic names of fields to list, used or not. */
  fields?: SymbolicName[];
  /** Symbolic names of methods to list, used or not. */
  methods?: SymbolicName[];
  /** The strings of the constant data pool. */
  strings?: PoolLayout<string>;
  /** Its descriptors of fields. */
  descriptors?: PoolLayout<string>;
  /** Its descriptors of methods. */
  methodDescriptors?: PoolLayout<string>;
  /** The attribute types, in order. */
  attributeTypes?: AttributeType[];
  /** The attribute tables. */
  attributeTables?: PoolLayout<Attribute[]>;
}

/** Which reading a file follows where the specification allows two. */
export interface Spelling {
  /** A reference has the type 0x0A, not 0x2A. */
  bareReferences?: boolean;
  /** An array of several dimensions has a type such as 0x83, not 0xA3. */
  bareMultiArrays?: boolean;
  /** A `newconstarray` of characters points past its string's length, at the text. */
  charArraysAtText?: boolean;
}

/** The choices that the format leaves to the writer of a class area. */
export interface ClassLayout {
  /** The referenced class table, in order. */
  classes?: string[];
  /** The referenced field table, in order. */
  fields?: MemberReference[];
  /** The referenced method table, in order. */
  methods?: MethodReference[];
  /** For each field a number, by which those of one size are ordered in memory. */
  fieldPositions?: number[];
  /** The parts of the constant data section. */
  constants?: Partial<Record<ConstantKind, PoolLayout<ConstantValue>>>;
}

/** An entry of the referenced method table. */
export interface MethodReference extends MemberReference {
  /** Whether its arguments leave out a receiver. */
  isStatic: boolean;
}

/** The parts of a constant data section. */
export type ConstantKind = "double" | "long" | "float" | "int" | "short" | "byte" | "string";

/** Values that are reached by their offsets. */
export interface PoolLayout<Value> {
  /** The values in order, with repeated and unused ones. */
  entries: Value[];
  /** The entry for each use, in the file's order. Ignored where that holds another value. */
  uses: number[];
}

/** What attributes of one kind share. */
export interface AttributeType {
  /** Its name. */
  name: string;
  /** Bits of `AttributeFlags`. */
  flags: number;
  /** The length of each, if the flags say that it is constant, and else 0. */
  length: number;
}
