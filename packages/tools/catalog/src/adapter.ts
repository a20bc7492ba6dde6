import type { Assembly } from "@vm/asm";
import type { SpanOptions } from "@vm/binary";
import type { Engine, Host, Machine, Stop } from "@vm/machine";

/** A file that a system is given. */
export interface Input {
  /** What messages call it. */
  name: string;
  /** Its content. */
  bytes: Uint8Array;
  /** Whether it is the system's text form, and not its binary one. */
  isSource: boolean;
}

/** The same face on every system's library. A method is there if the system can do that. */
export interface Adapter {
  /** Its binary files. */
  format?: Format;
  /** Its source files. */
  language?: Language;
  /** Turns source into a binary file. */
  assemble?(input: Input): Assembly;
  /** A binary file as text. */
  disassemble?(bytes: Uint8Array, limits: ReadLimits): string;
  /** Writes the inputs as one of the system's targets. */
  convert?(inputs: Input[], target: string): Assembly;
  /** Loads the inputs into a machine. */
  start?(inputs: Input[], host: Host, settings: RunSettings): Run;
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

/** A binary format and its model. */
export interface Format<Model = unknown> {
  /** The version of the model's shape, from 1, as stored models state it. */
  modelVersion: number;
  /** Throws a `DecodeError` for bad input. */
  decode(bytes: Uint8Array, options: ReadLimits & SpanOptions): Model;
  /** Throws an `EncodeError` for a model that the format cannot hold. */
  encode(model: Model): Uint8Array;
  /** What matters most in a file. */
  summarize(model: Model): Summary;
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
}

/** A list in a {@link Summary}. */
export interface Table {
  /** What it lists. */
  title: string;
  /** The cells of each row. */
  rows: string[][];
}

/** How a machine is to run. */
export interface RunSettings {
  /** The guest's arguments. */
  args: string[];
  /** The engine, where the user chose one. */
  engine?: Engine;
  /** The values of the system's own options, by name. */
  options: Record<string, boolean | number>;
}

/** A loaded program. */
export interface Run {
  /** The machine, before its first step. */
  machine: Machine;
  /** Lines for the user, once the machine has stopped. */
  remarks?(stop: Stop): string[];
}
