import { Code } from "./code.js";
import { pushSized, pushUnsigned, pushVector } from "./encoding.js";
import type { LinearMemory } from "./memory.js";
import type { ValueType } from "./opcodes.js";

/** What a function takes and returns. */
export interface Signature {
  /** The types of its parameters. */
  parameters: readonly ValueType[];
  /** The types of its results. */
  results: readonly ValueType[];
}

/** A function of a module. {@link ModuleBuilder.define} returns one. */
export interface DefinedFunction {
  /** What `call` takes. */
  index: number;
  /** Its body, to be filled in. */
  code: Code;
}

/** A function that a module imports. An `i64` is a `bigint`. */
export type Callable = (...parameters: never[]) => unknown;

/** A function that a module exports. An `i64` is a `bigint`. */
export type Exported = (...parameters: (number | bigint)[]) => unknown;

enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

/** `\0asm`, then version 1. */
const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const KIND_FUNCTION = 0;
/** A memory of at least no pages, with no maximum. */
const ANY_MEMORY = [2, 0, 0];

/** Whether this runtime compiles WebAssembly. A content security policy or `--jitless` forbids it. */
export function isWasmAvailable(): boolean {
  try {
    return new WebAssembly.Module(Uint8Array.from(PREAMBLE)) instanceof WebAssembly.Module;
  } catch {
    return false;
  }
}

/**
 * What `compile` returns, or undefined if this runtime has no WebAssembly or no address space to
 * give it. The caller then goes on with its interpreter.
 */
export function tryCompiling<Compiled>(compile: () => Compiled): Compiled | undefined {
  try {
    return isWasmAvailable() ? compile() : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Builds a module of functions over one imported memory. */
export class ModuleBuilder {
  readonly #imports: { signature: Signature; implementation: Callable }[] = [];
  readonly #functions: { signature: Signature; code: Code }[] = [];
  readonly #exports: [name: string, index: number][] = [];

  /** Lets the module call a host function, and returns its index. Imports must come first. */
  import(signature: Signature, implementation: Callable): number {
    if (this.#functions.length > 0) throw new Error("an import must come before any definition");
    return this.#imports.push({ signature, implementation }) - 1;
  }

  /** Adds a function, and exports it if it is given a name. */
  define(signature: Signature, name?: string): DefinedFunction {
    const code = new Code(signature.parameters.length);
    const index = this.#imports.length + this.#functions.push({ signature, code }) - 1;
    if (name !== undefined) this.#exports.push([name, index]);
    return { index, code };
  }

  /** The module in the binary format. */
  encode(): Uint8Array<ArrayBuffer> {
    const bytes = [...PREAMBLE];
    const section = <T>(id: Section, items: T[], push: (out: number[], item: T) => void): void => {
      const content: number[] = [];
      pushVector(content, items, (item) => push(content, item));
      bytes.push(id);
      pushSized(bytes, content);
    };

    // Each function has a type of its own, with the same index.
    const all = [...this.#imports, ...this.#functions];
    const indexes = [...all.keys()];
    section(Section.Type, all, (out, { signature }) => {
      out.push(FUNCTION_TYPE);
      pushSized(out, signature.parameters);
      pushSized(out, signature.results);
    });
    section(Section.Import, ["memory", ...indexes.slice(0, this.#imports.length)], (out, name) => {
      pushName(out, "host");
      pushName(out, String(name));
      if (typeof name === "string") out.push(...ANY_MEMORY);
      else pushFunction(out, name);
    });
    section(Section.Function, indexes.slice(this.#imports.length), pushUnsigned);
    section(Section.Export, this.#exports, (out, [name, index]) => {
      pushName(out, name);
      pushFunction(out, index);
    });

    // The bodies are nearly all of a module, so they are not copied into a section's list first.
    const bodies = this.#functions.map(({ code }) => code.encode());
    const parts = [
      unsigned(bodies.length),
      ...bodies.flatMap((body) => [unsigned(body.length), body]),
    ];
    bytes.push(Section.Code);
    pushUnsigned(bytes, sizeOf(parts));
    return join([bytes, ...parts]);
  }

  /** Compiles the module, and returns its exports. The memory's buffer is replaced. */
  instantiate(memory: LinearMemory): Record<string, Exported> {
    const host: WebAssembly.ModuleImports = { memory: memory.share() };
    const module = new WebAssembly.Module(this.encode());
    this.#imports.forEach(({ implementation }, index) => (host[index] = implementation));
    return new WebAssembly.Instance(module, { host }).exports as Record<string, Exported>;
  }
}

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  pushUnsigned(bytes, value);
  return bytes;
}

function sizeOf(parts: number[][]): number {
  return parts.reduce((size, { length }) => size + length, 0);
}

function join(parts: number[][]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(sizeOf(parts));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function pushName(bytes: number[], name: string): void {
  pushSized(bytes, [...new TextEncoder().encode(name)]);
}

function pushFunction(bytes: number[], index: number): void {
  bytes.push(KIND_FUNCTION);
  pushUnsigned(bytes, index);
}
