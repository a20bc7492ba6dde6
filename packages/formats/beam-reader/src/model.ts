import type { Compression } from "@vm/compression";
import type { RootTerm } from "@vm/erlang-term";
import type { OpName } from "./opcodes.js";

/** A compiled module. `decode` returns one. */
export interface BeamFile {
  /** The chunks, in the file's order. */
  chunks: Chunk[];
  /** Present if the whole file is gzipped. */
  gzip?: Compression;
  /** In a damaged file, the bytes from the first chunk that runs past the end. */
  unread?: Uint8Array;
  /** In a file that is cut short, how many more bytes its header announces. */
  missing?: number;
  /** Bytes after the last chunk, outside the size that the header states. */
  trailing?: Uint8Array;
}

/** One part of a file. */
export type Chunk =
  | AtomChunk
  | CodeChunk
  | StringChunk
  | ImportChunk
  | FunctionChunk
  | FunChunk
  | LiteralChunk
  | LineChunk
  | TypeChunk
  | DebugChunk
  | RecordChunk
  | TermChunk
  | RawChunk;

/** The chunk that has a given id. */
export type ChunkWithId<Id extends Chunk["id"]> = Chunk & { id: Id };

/** What any chunk can have that no compiler writes. */
export interface ChunkExtras {
  /** Bytes inside the chunk, after its content. */
  trailing?: Uint8Array;
  /** The bytes that align the next chunk, where they are not the usual zeros. */
  padding?: Uint8Array;
  /**
   * Compact numbers that take more bytes than they need: which number of the chunk, from 0, and
   * how many bytes follow its first.
   */
  wideNumbers?: [ordinal: number, size: number][];
}

/** The names that the rest of the file refers to by index. */
export interface AtomChunk extends ChunkExtras {
  /** `Atom` is Latin-1, up to OTP 19. `AtU8` is UTF-8. */
  id: "Atom" | "AtU8";
  /** Index 1 is `atoms[0]`, the module's name. */
  atoms: string[];
  /** Whether lengths are compact numbers, as from OTP 28, and not single bytes. */
  compactLengths?: boolean;
}

/** The instructions of every function. */
export interface CodeChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "Code";
  /** The highest opcode that a runtime must know. Compilers raise it to lock out old runtimes. */
  opcodeMax: number;
  /** The instructions, ending with `int_code_end`. */
  instructions: Instruction[];
  /** The stated number of labels, where it is not the highest label plus one. */
  labelCount?: number;
  /** The stated number of functions, where it is not the number of `func_info` instructions. */
  functionCount?: number;
  /** Header fields after the four that are known. */
  extraHeader?: Uint8Array;
}

/** One generic instruction. */
export interface Instruction {
  /** Its name, as the compiler's `genop.tab` has it. */
  op: OpName;
  /** Its operands. */
  operands: Operand[];
}

/** One operand of an instruction. */
export type Operand =
  NumberOperand | IndexOperand | FloatOperand | ListOperand | AllocationOperand | TypedRegister;

/** A number. */
export interface NumberOperand {
  /** An `integer` is an Erlang value. An `unsigned` is an arity, a size or an index into a table. */
  type: "unsigned" | "integer";
  /** A `number` where that is exact, and otherwise a `bigint`. */
  value: number | bigint;
}

/** A register, a label, a character, or an entry of a table. */
export interface IndexOperand {
  /** `fr` is a float register. Atom 0 is `[]`, label 0 is "none", and literals count from 0. */
  type: "atom" | "x" | "y" | "label" | "char" | "fr" | "literal";
  /** The index. */
  value: number;
}

/** A float in the code itself. Newer files keep floats among the literals. */
export interface FloatOperand {
  /** The kind of operand. */
  type: "float";
  /** The value. */
  value: number;
}

/** Several operands in the place of one. */
export interface ListOperand {
  /** The kind of operand. */
  type: "list";
  /** The operands, none of them a list. */
  value: Operand[];
}

/** What an instruction needs on the heap. */
export interface AllocationOperand {
  /** The kind of operand. */
  type: "allocation";
  /** How many of each kind. */
  value: [kind: "words" | "floats" | "funs", amount: number][];
}

/** A register, and what the compiler knows it to hold (OTP 25). */
export interface TypedRegister {
  /** The kind of operand. */
  type: "typed";
  /** The register's bank. */
  register: "x" | "y";
  /** The register's number. */
  value: number;
  /** An index into the `Type` chunk, from 0. */
  typeIndex: number;
}

/** Text that instructions address by offset and length. */
export interface StringChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "StrT";
  /** All the strings, with nothing between them. */
  data: Uint8Array;
}

/** The functions of other modules that the code calls. */
export interface ImportChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "ImpT";
  /** The imports, which instructions index from 0. */
  entries: ImportEntry[];
}

/** What each entry of a function table has. */
export interface NamedEntry {
  /** The index of the function's atom. */
  name: number;
  /** The number of arguments. For a fun this includes its free variables. */
  arity: number;
}

/** An imported function. */
export interface ImportEntry extends NamedEntry {
  /** The index of the module's atom. */
  module: number;
}

/** The module's own functions. */
export interface FunctionChunk extends ChunkExtras {
  /** `ExpT` has the exported ones and `LocT` the rest. */
  id: "ExpT" | "LocT";
  /** The functions. */
  entries: FunctionEntry[];
}

/** A function of the module. */
export interface FunctionEntry extends NamedEntry {
  /** The label at which it starts. */
  label: number;
}

/** The module's closures. */
export interface FunChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "FunT";
  /** The closures, which instructions index from 0. */
  entries: FunEntry[];
}

/** The function behind a closure. */
export interface FunEntry extends FunctionEntry {
  /** The closure's index in the module. */
  index: number;
  /** How many variables it captures. */
  freeCount: number;
  /** A hash of the module's code. */
  oldUniq: number;
}

/** The constants that do not fit an operand. */
export interface LiteralChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "LitT";
  /** The constants. */
  literals: RootTerm[];
  /** Present if the table is compressed, as it must be before OTP 28. */
  compressed?: Compression;
}

/** The source locations that `line` instructions refer to (R15). */
export interface LineChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "Line";
  /** 1 if the code has executable lines, plus 2 if their counters are forced. */
  flags: number;
  /** How many instructions refer to a location. */
  instructionCount: number;
  /** Index 1 is `locations[0]`. Index 0 means "no location". */
  locations: Location[];
  /** File 1 is `files[0]`. File 0 is the module's own source, and is not stored. */
  files: string[];
}

/** A line of a source file. */
export interface Location {
  /** The file's index. */
  file: number;
  /** The line, from 1. */
  line: number;
  /** The changes of file that come before it, where there are more than it needs. */
  switches?: number[];
}

/** What typed registers refer to (OTP 25). */
export interface TypeChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "Type";
  /** 1 for OTP 25, 2 for 26, 3 for 27 and 28, 4 for 29. Other versions stay raw. */
  version: number;
  /** The types. The first is "any". */
  entries: TypeEntry[];
}

/** What a register may hold. */
export interface TypeEntry {
  /** Such as `integer` and `nil`. A bit with no known meaning has a name such as `bit15`. */
  kinds: string[];
  /** A number's lower bound. */
  min?: number | bigint;
  /** A number's upper bound. */
  max?: number | bigint;
  /** What a bitstring's size is a multiple of: 1 to 256. */
  unit?: number;
}

/** Where a debugger finds variables (OTP 29's layout; other versions stay raw). */
export interface DebugChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "DbgB";
  /** The stated number of terms in all items. */
  termCount: number;
  /** One item for each `debug_line` instruction. */
  items: DebugItem[];
}

/** What is known at one `debug_line`. */
export interface DebugItem {
  /** The size of the stack frame. */
  frameSize: Operand;
  /** Kind 1 lists the variables, and kind 2 the calls. */
  entries: [kind: number, data: Operand][];
}

/** The native records that the module defines (OTP 29). */
export interface RecordChunk extends ChunkExtras {
  /** The chunk's id. */
  id: "Recs";
  /** The definitions. */
  records: RecordDefinition[];
}

/** A native record. */
export interface RecordDefinition {
  /** The index of its name's atom. */
  name: number;
  /** The index of the atom `true` or `false`. */
  exported: number;
  /** The index of each field's atom, and its default if it has one. */
  fields: { name: number; default?: Operand }[];
}

/** A chunk that holds one term. */
export interface TermChunk extends ChunkExtras {
  /**
   * Attributes, compiler information, enabled features, debug information old and new, and
   * documentation; then Elixir's documentation, deprecations and checker data.
   */
  id: "Attr" | "CInf" | "Meta" | "Abst" | "Dbgi" | "Docs" | "ExDc" | "ExDp" | "ExCk";
  /** Absent if the chunk is empty. */
  term?: RootTerm;
}

/** A chunk of an unknown id or version, encrypted debug information, or a damaged chunk. */
export interface RawChunk extends ChunkExtras {
  /** Marks the chunk as raw. No real chunk has this id. */
  id: "raw";
  /** The chunk's four-character id in the file. */
  name: string;
  /** Its content. */
  data: Uint8Array;
  /** Present if the chunk is raw because it is damaged: what was expected, and what was found. */
  damage?: string;
}
