import type { Assembly, Diagnostic } from "@vm/asm";
import type { Bytes, FilePart, PlaceOptions, SalvageOptions, SpanOptions } from "@vm/binary";
import type { Host } from "@vm/machine";
import type { Protocol } from "./protocol.js";
import type { Run, RunSettings } from "./run.js";

/** A file's content, and what it is called. */
export interface NamedBytes {
  /** What messages call it. */
  name: string;
  /** Its content. */
  bytes: Uint8Array;
}

/** A file that a system is given. */
export interface Input extends NamedBytes {
  /** Whether it is the system's text form, and not its binary one. */
  isSource: boolean;
  /** The folder that it lies in, for the files that a source names. */
  folder?: Folder;
}

/** The same face on every system's library. A method is there if the system can do that. */
export interface Adapter {
  /** Its binary files. */
  format?: Format;
  /** Its source files. */
  language?: Language;
  /** Its game. */
  contest?: Contest;
  /** Its wire protocol. */
  protocol?: Protocol;
  /** Turns source into a binary file. */
  assemble?(input: Input, options: Options): Assembly;
  /** A binary file as text. */
  disassemble?(bytes: Uint8Array, limits: ReadOptions & PlaceOptions, options: Options): string;
  /** For a format that stores no types: each value of a file as text, given the types. */
  formatTyped?(bytes: Uint8Array, request: TypedRequest, limits: ReadOptions): Iterable<string>;
  /** Writes the inputs as one of the system's targets. An archive's are named `archive!/entry`. */
  convert?(inputs: Input[], target: string, options: Options): Assembly | FileSet;
  /** A binary file without its debugging data. */
  strip?(input: NamedBytes, options: Options): Assembly;
  /** An archive in which the system's files have no debugging data. */
  stripArchive?(archive: NamedBytes, options: Options): Assembly;
  /** A binary file as `diff` compares it. Throws a `DecodeError` for bad input. */
  listParts?(bytes: Uint8Array, limits: ReadOptions): FilePart[];
  /** What `diff` does about debugging data unless it is told. Default: `note`. */
  debuggingInDiff?: "note" | "ignore";
  /** By the name of an option that takes a file: reads one as that, and throws if it is not. */
  optionFiles?: Record<string, (file: NamedBytes) => unknown>;
  /** Loads the inputs into a machine. */
  start?(inputs: Input[], host: Host, settings: RunSettings): Run;
}

/** How to read and print data whose format stores no types. */
export interface TypedRequest {
  /** The type of each value in turn, in the system's own language. The last serves for all the rest. */
  types: string[];
  /** The source files that declare the types, each after those that it needs. */
  declarations: NamedBytes[];
  /** Whether to print JSON, a line for each value. */
  json: boolean;
}

/** The values of a system's own options, by name. One that was not given is absent. */
export type Options = Partial<Record<string, OptionValue>>;

/** What an option holds. Its `kind` says which. */
export type OptionValue = boolean | number | string | string[] | NamedBytes | Sink | Folder;

/** A file that the user has named for a result. */
export interface Sink {
  /** Writes the whole file. */
  write(bytes: Uint8Array): void;
}

/** A folder that the user has named. No name leads out of it. */
export interface Folder {
  /** The names of the files directly in it. */
  list(): string[];
  /** A file's content. */
  read(name: string): Uint8Array;
  /** Writes files, whose names may hold `/`. If a name is not safe, it writes none. */
  write(files: NamedBytes[]): void;
}

/** A result of several files, for a folder. */
export interface FileSet {
  /** The files, named by their paths in the folder. */
  files: NamedBytes[];
  /** What is allowed but probably not meant. */
  warnings: Diagnostic[];
}

/** What reading one file may cost. Each format has its own defaults. */
export interface ReadLimits {
  /** How deep values may nest. */
  maxDepth?: number;
  /** How many values there may be. */
  maxItems?: number;
  /** How many bytes compressed data may inflate to. */
  maxInflatedSize?: number;
}

/** The limits on reading a file, and where the errors of its damaged parts go. */
export interface ReadOptions extends ReadLimits, SalvageOptions {}

/** A binary format and its model. */
export interface Format<Model = unknown, Stored = unknown> {
  /** The version of the model's shape, from 1, as stored models state it. */
  modelVersion: number;
  /** Throws a `DecodeError` for bad input. */
  decode(bytes: Uint8Array, options: ReadOptions & SpanOptions): Model;
  /** Throws an `EncodeError` for a model that the format cannot hold. */
  encode(model: Model): Bytes;
  /** Throws an `InputError` for a well-formed file that its own runtime would refuse. */
  check?(model: Model): void;
  /** Starts a check that several files, each of them sound, can be used together. */
  startCrossCheck?(): CrossCheck<Model>;
  /** The model as JSON can hold it, where it is not a tree. */
  toStored?(model: Model): Stored;
  /** Turns what `toStored` gave back into the model. */
  fromStored?(stored: Stored): Model;
  /** What matters most in a file. */
  summarize(model: Model): Summary;
}

/** Compares what the files of one format expect of each other. */
export interface CrossCheck<Model = unknown> {
  /** Takes a file into account. Throws a `DecodeError` if it cannot tell what the file expects. */
  add(name: string, model: Model): void;
  /** What the files so far disagree on. */
  disagreements(): Disagreement[];
}

/** Something that files expect in different forms. Its texts come from the files. */
export interface Disagreement {
  /** What it is, such as `interface Parser`. */
  subject: string;
  /** Each form, such as a digest, and the files that expect it. */
  sides: { form: string; files: string[] }[];
}

/** A text form. Both methods throw a `SourceError` for bad input. */
export interface Language {
  /** What matters most in a source file. */
  summarize(input: Input): Summary;
  /** The source as the system itself would print it. */
  reformat(input: Input): string;
}

/** A file in brief. Its texts come from the file, so they need escaping wherever they are shown. */
export interface Summary {
  /** The file's version and subject, on one line. */
  headline: string;
  /** Single facts. */
  fields: [label: string, value: string][];
  /** Lists. */
  tables: Table[];
  /** Whole lines whose layout matters, such as a module's signature. */
  texts?: { title: string; text: string }[];
}

/** A list in a {@link Summary}. */
export interface Table {
  /** What it lists. */
  title: string;
  /** The cells of each row. */
  rows: string[][];
}

/** A game between programs. */
export interface Contest {
  /** What a player calls itself. Throws for one that cannot play. */
  nameOf(input: Input): string;
  /** The index of the winner. Undefined if a limit has stopped the game. */
  play(inputs: Input[], options: Options): number | undefined;
}
