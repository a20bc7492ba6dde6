import { DecodeError, type PathStep } from "@vm/binary";
import { parameterSlots, parseFieldDescriptor, parseMethodDescriptor } from "@vm/java-class";
import { MAX_CLASSES, MAX_PACKAGES } from "../limits.js";
import type { SymbolicName } from "../model/index.js";
import { compareText, isSimpleName, splitName, symbolicText } from "../names.js";
import { flatten, VOID, type Type } from "../types.js";
import type { Output } from "./output.js";

/** Something that has an index in the file. */
export interface Indexed {
  /** What it is ordered by. */
  text: string;
  /** Whether one of the file's classes is it, or declares it. */
  isInternal: boolean;
  /** Unique in its table from the start, and in the format's order once that is numbered. */
  index: number;
}

export type MemberSymbol = Indexed & SymbolicName;

/** A parsed descriptor. */
export interface Signature {
  /** A field's type, or a method's parameters and then its result. */
  types: Type[];
  /** The cells of a method's parameters. */
  cells: number;
}

export type MemberKind = "field" | "method";

/** Every name that a file uses. All are added before any is numbered. */
export class Symbols {
  readonly packages: Indexed[] = [];
  readonly classes: Indexed[] = [];
  readonly members: Record<MemberKind, MemberSymbol[]> = { field: [], method: [] };
  readonly #packages = new Map<string, Indexed>();
  readonly #classes = new Map<string, Indexed>();
  /** By descriptor and then by name. */
  readonly #members = {
    field: new Map<string, Signature & { names: Map<string, MemberSymbol> }>(),
    method: new Map<string, Signature & { names: Map<string, MemberSymbol> }>(),
  };

  constructor(readonly output: Output) {}

  package(name: string): Indexed {
    const known = this.#packages.get(name);
    if (known) return known;
    const symbol = { text: name, isInternal: false, index: this.packages.length };
    if (this.packages.push(symbol) > MAX_PACKAGES) {
      this.output.fail(`a file holds at most ${MAX_PACKAGES} packages`);
    }
    this.#packages.set(name, symbol);
    return symbol;
  }

  packageOf(className: string): Indexed {
    return this.package(splitName(className)[0]);
  }

  class(name: string, step?: PathStep): Indexed {
    const known = this.#classes.get(name);
    if (known) return known;
    if (typeof name !== "string") this.output.expected("text", name, step);
    for (const part of splitName(name)) this.output.stringBytes(part, step);
    if (!name.split("/").every(isSimpleName)) this.output.expected("a class name", name, step);
    this.packageOf(name);
    const symbol = { text: name, isInternal: false, index: this.classes.length };
    if (this.classes.push(symbol) > MAX_CLASSES) {
      this.output.fail(`a file names at most ${MAX_CLASSES} classes`);
    }
    this.#classes.set(name, symbol);
    return symbol;
  }

  member(kind: MemberKind, { name, descriptor }: SymbolicName): MemberSymbol {
    const { names } = this.signature(kind, descriptor);
    const known = names.get(name);
    if (known) return known;
    this.output.stringBytes(name, "name");
    const text = symbolicText({ name, descriptor });
    const symbol = { name, descriptor, text, isInternal: false, index: this.members[kind].length };
    this.members[kind].push(symbol);
    names.set(name, symbol);
    return symbol;
  }

  signature(
    kind: MemberKind,
    descriptor: string,
    step = "descriptor",
  ): Signature & { names: Map<string, MemberSymbol> } {
    const known = this.#members[kind].get(descriptor);
    if (known) return known;
    const parsed =
      parse(kind, descriptor) ?? this.output.expected(`a ${kind} descriptor`, descriptor, step);
    for (const { className } of parsed.types) {
      if (className !== undefined) this.class(className, step);
    }
    const signature = { ...parsed, names: new Map<string, MemberSymbol>() };
    this.#members[kind].set(descriptor, signature);
    return signature;
  }

  typeOf(descriptor: string, step?: string): Type {
    return this.signature("field", descriptor, step).types[0];
  }

  /** The type of an individual descriptor of the pool, which may be `void` if no field has it. */
  pooledType(descriptor: string): Type {
    return descriptor === VOID.letter ? VOID : this.typeOf(descriptor);
  }

  /** Gives the indexes: internal names first, and each group in order. */
  number(): void {
    // No character lies between "." and "/", so names sort the same with either.
    for (const table of [this.packages, this.classes, this.members.field, this.members.method]) {
      table.sort(
        (a, b) => Number(b.isInternal) - Number(a.isInternal) || compareText(a.text, b.text),
      );
      table.forEach((symbol, index) => (symbol.index = index));
    }
  }
}

function parse(kind: MemberKind, descriptor: string): Signature | undefined {
  if (typeof descriptor !== "string") return undefined;
  try {
    const method = kind === "method" ? parseMethodDescriptor(descriptor) : undefined;
    const parts = method
      ? [...method.parameters, method.result]
      : [parseFieldDescriptor(descriptor)];
    const types = parts.map(flatten);
    const cells = method ? parameterSlots(method) : 0;
    return types.every((type) => type !== undefined) ? { types, cells } : undefined;
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}
