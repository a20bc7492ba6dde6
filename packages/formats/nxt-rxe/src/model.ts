/** An RXE file. Things refer to one another by name, so that an edit moves nothing by accident. */
export interface Executable {
  /** The file's version: 4, 5 or 6 in real files. */
  version: number;
  /** The variables, in the order of the table of contents. */
  dataspace: Variable[];
  /** The tasks and subroutines. */
  clumps: Clump[];
  /**
   * Where the compiler put everything, if not where {@link encode} would. It is used for as long as
   * the types and the arrays' lengths are unchanged.
   */
  layout?: Layout;
}

/** A type with no parts. */
export type ScalarType =
  "void" | "ubyte" | "sbyte" | "uword" | "sword" | "ulong" | "slong" | "mutex" | "float";

/** The type of a variable. */
export type Type = ScalarType | { array: Type } | { cluster: Field[] };

/** A part of a cluster. `a.b` or `a.1` refers to a field of the variable `a`. */
export interface Field {
  /** The name of the field or variable. An RXE file stores no names. */
  name?: string;
  /** The type of the field or variable. */
  type: Type;
}

/** An item at the top level of the dataspace. */
export interface Variable extends Field {
  /** The variable's value at the start. Default: zero, empty, or a free mutex. */
  value?: Value;
}

/** A number; the elements or fields in order; or Latin-1 text, for its bytes and a zero. */
export type Value = number | string | Value[];

/** A task or a subroutine, which is the unit that the firmware schedules. */
export interface Clump {
  /** The clump's name. An RXE file stores no names. */
  name?: string;
  /** How many clumps must finish before it runs. With 0, the default, it runs at the start. */
  fireCount?: number;
  /** The clumps that `finclump` may schedule. */
  dependents?: Argument[];
  /** The clump's instructions. */
  code: Instruction[];
}

/** A number as it is stored, or the name of a variable, label, clump, system call or property. */
export type Argument = number | string;

/** What a comparison asks. */
export type Comparison = "lt" | "gt" | "le" | "ge" | "eq" | "ne";

/** One instruction. The operation `words` stands for code words that are no instruction. */
export interface Instruction {
  /** The name by which jumps in the same clump refer to this instruction. */
  label?: string;
  /** The mnemonic, in lower case and without `OP_`. */
  op: string;
  /** The comparison that `cmp`, `tst` or a branch makes. */
  compare?: Comparison;
  /** Whether it has the short encoding. */
  short?: boolean;
  /** The instruction's arguments. `"none"` stands for NOT_A_DS_ID, which names no variable. */
  args: Argument[];
}

/** How the dataspace lies in the brick's memory, and what lies between its parts. */
export interface Layout {
  /** The bytes of memory that the dataspace starts with. */
  initialSize: number;
  /** How many bytes of the dataspace are outside arrays. */
  staticSize: number;
  /** The bytes of default data for the arrays and their dope vectors. */
  dynamicSize: number;
  /** The first dope vector in the memory manager's list. */
  head: number;
  /** The last dope vector in the memory manager's list. */
  tail: number;
  /** Where the dope vectors are. */
  dopeVectorOffset: number;
  /** The table of contents. */
  records: TableRecord[];
  /** The dope vectors, the root first. */
  dopeVectors: DopeVector[];
  /** The dope vector of each array, in the order in which a walk over the values meets them. */
  arrays: number[];
  /** The bits of each float that is not a number, in the same order. */
  nanBits: number[];
  /** Each unused byte of the dynamic defaults that is not 0xFF. */
  filler: [offset: number, byte: number][];
  /** The bytes that align the clump records and the code, where those need one. */
  padding: number[];
}

/** An entry of the table of contents. The descriptor is an offset, or a cluster's field count. */
export type TableRecord = [type: number, flags: number, descriptor: number];

/** The description of one array in memory. */
export type DopeVector = [
  offset: number,
  elementSize: number,
  count: number,
  backPointer: number,
  link: number,
];
