// Each system describes itself with these types, which live here because every system has this package.

/** What a system can do, by the name of the command that does it. */
export type Capability =
  | "inspect"
  | "pack"
  | "verify"
  | "asm"
  | "disasm"
  | "convert"
  | "strip"
  | "diff"
  | "run"
  | "tournament"
  | "decode"
  | "encode"
  | "simulate"
  | "send"
  | "serve"
  | "flash";

/** What is known of a system before its code is loaded. Each package has it at `/system`. */
export interface SystemDescription {
  /** Its name on the command line and in stored models. */
  id: string;
  /** Its name for people. */
  name: string;
  /** One line on what it is. */
  description: string;
  /** The library that implements it. */
  package: string;
  /** The endings of its binary files, in lower case and with the dot. */
  extensions: readonly string[];
  /** The endings of its source files. Empty if it has no text form. */
  sourceExtensions: readonly string[];
  /** What it can do. */
  capabilities: readonly Capability[];
  /** What its files can be converted to. */
  targets: readonly string[];
  /** Whether it converts any file, whichever system that is of, and so takes an archive whole. */
  convertsAnyFile?: boolean;
  /** Those of its `targets` that are made from a whole archive, and not from the files in one. */
  archiveTargets?: readonly string[];
  /** How many files one run or conversion takes. One by default. */
  maxInputs?: number;
  /** Whether its programs take arguments. */
  takesArguments?: boolean;
  /** Whether it has a compiled engine beside its interpreter. */
  hasCompiler?: boolean;
  /** How its source looks, if it has one. */
  syntax?: SourceSyntax;
  /** The options that it adds to commands. */
  options: readonly SystemOption[];
  /** Whether the bytes start with its signature, which outranks a file's name. */
  hasMagic?(bytes: Uint8Array): boolean;
  /** Whether the bytes look like one of its files. Asked only if no signature or name decides. */
  resembles?(bytes: Uint8Array): boolean;
  /** Tells its source from its compiled files, where both are text. */
  isCompiled?(bytes: Uint8Array): boolean;
}

/** What an editor needs to colour a system's source. */
export interface SourceSyntax {
  /** A regular expression for a comment, as far as the end of its line. */
  comment: string;
  /** The words that are special anywhere in a line, in lower case. A mnemonic needs no listing. */
  keywords?: readonly string[];
}

/** A setting of one system. Systems that share a name agree on whether it is a flag. */
export interface SystemOption {
  /** Its name in camel case. On the command line `maxCallDepth` is `--max-call-depth`. */
  name: string;
  /** A letter that also names it. */
  short?: string;
  /** The commands that take it. The debugger takes those of `run`. */
  commands: readonly Capability[];
  /**
   * What the tools make of it: `true` for a `flag`, a number from 0, a string, every string of an option
   * that may be repeated, the file that is named for an `input` or `output`, or a `folder`.
   */
  kind: "flag" | "integer" | "text" | "texts" | "input" | "output" | "folder";
  /** The only values that it takes. */
  choices?: readonly string[];
  /** What it does, with its default. */
  description: string;
}
