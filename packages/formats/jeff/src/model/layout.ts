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
  /** The pool's field descriptors. A use past the last names a type inside a method's descriptor. */
  descriptors?: PoolLayout<string>;
  /** The pool's method descriptors. */
  methodDescriptors?: PoolLayout<string>;
  /** The attribute types, in order. */
  attributeTypes?: AttributeType[];
  /** The type for each attribute of the tables, if one has a repeated type. */
  attributeTypeUses?: number[];
  /** The attribute tables. */
  attributeTables?: PoolLayout<Attribute[]>;
  /** The classes that use each VMClassAttributes, if those are shared or not in class order. */
  classAttributes?: string[][];
  /** Without external classes, the symbolic data section starts after its padding. */
  alignedSymbols?: boolean;
}

/**
 * Which reading a file follows where the specification allows two. A file that has both lists the
 * cases that have this one, counted from 0 in the file's order.
 */
export interface Spelling {
  /** A reference has the type 0x0A, not 0x2A. */
  bareReferences?: boolean | number[];
  /** An array of several dimensions has a type such as 0x83, not 0xA3. */
  bareMultiArrays?: boolean | number[];
  /** A `newconstarray` of characters points past its string's length, at the text. */
  charArraysAtText?: boolean | number[];
}

/** The choices that the format leaves to the writer of a class area. */
export interface ClassLayout {
  /** The referenced class table, in order. */
  classes?: string[];
  /** The referenced field table, in order. */
  fields?: MemberReference[];
  /** The referenced method table, in order. */
  methods?: MethodReference[];
  /** The entry of `classes` for each use, in the file's order, if one names a repeated entry. */
  classUses?: number[];
  /** The entry of `fields` for each use, in the file's order, if one names a repeated entry. */
  fieldUses?: number[];
  /** The entry of `methods` for each use, in the file's order, if one names a repeated entry. */
  methodUses?: number[];
  /** The referenced field table is there although it has no entry. */
  emptyFieldTable?: EmptyTable;
  /** The referenced method table is there although it has no entry. */
  emptyMethodTable?: EmptyTable;
  /** Only its members have attributes, and its own are an empty table rather than a null offset. */
  emptyAttributeTable?: boolean;
  /** For each field a number, by which those of one size are ordered in memory. */
  fieldPositions?: number[];
  /** The parts of the constant data section. */
  constants?: Partial<Record<ConstantKind, PoolLayout<ConstantValue>>>;
}

/** Whether the count of an empty table has the padding that would align its entries. */
export type EmptyTable = "padded" | "unpadded";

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
