import { hasFlag, OptionFlags } from "./flags.js";
import type { Instruction, JeffClass, JeffFile, Member, SymbolicName } from "./model/index.js";

const LONG_OP = /^l(?!ookup)|2l$/;
const FLOAT_OP = /^[fd](?!up)|2[fd]$/;
const SUPPLEMENTARY = /[\u{10000}-\u{10ffff}]/u;

/** The `OptionFlags` that `encode` writes in a file's header. */
export function optionsOf(file: JeffFile): number {
  const { extraOptions = 0, omittedOptions = 0 } = file.layout ?? {};
  return (neededOptions(file) | extraOptions) & ~omittedOptions;
}

/** The name of each of the `OptionFlags` that is set. */
export function optionNames(options: number): string[] {
  return Object.entries(OptionFlags).flatMap(([name, bit]) => (options & bit ? [name] : []));
}

/** The options that a file's content calls for. */
export function neededOptions(file: JeffFile): number {
  const usage = new Usage();
  for (const { name } of file.attributes) usage.texts.add(name);
  for (const item of file.classes) usage.addClass(item);

  let { options } = usage;
  for (const descriptor of usage.descriptors) {
    const primitives = descriptor.replace(/L[^;]*;/g, "");
    if (primitives.includes("J")) options |= OptionFlags.long;
    if (/[FD]/.test(primitives)) options |= OptionFlags.float;
  }
  for (const op of usage.ops) {
    if (LONG_OP.test(op)) options |= OptionFlags.long;
    if (FLOAT_OP.test(op)) options |= OptionFlags.float;
    if (op.startsWith("monitor")) options |= OptionFlags.monitor;
  }
  const isBasic = ![...usage.texts, ...usage.descriptors].some((text) => SUPPLEMENTARY.test(text));
  return isBasic ? options | OptionFlags.basicPlaneOnly : options;
}

class Usage {
  readonly texts = new Set<string>();
  readonly descriptors = new Set<string>();
  readonly ops = new Set<string>();
  options = 0;

  addClass(item: JeffClass): void {
    for (const name of [item.name, item.superclass ?? "", ...item.interfaces]) this.texts.add(name);
    for (const { name } of item.attributes) this.texts.add(name);
    for (const field of item.fields) this.#addMember(field);
    for (const method of item.methods) {
      this.#addMember(method);
      if (hasFlag(method, "strict")) this.options |= OptionFlags.strictFloat;
      if (hasFlag(method, "native")) this.options |= OptionFlags.nativeMethod;
      if (hasFlag(method, "synchronized")) this.options |= OptionFlags.monitor;
      if (isFinalizer(method)) this.options |= OptionFlags.finalizer;
      for (const instruction of method.body?.code ?? []) this.#addInstruction(instruction);
      for (const { catchType } of method.body?.exceptionTable ?? [])
        this.texts.add(catchType ?? "");
    }
  }

  #addMember(member: Member): void {
    this.#addName(member);
    for (const { name } of member.attributes) this.texts.add(name);
  }

  #addName({ name, descriptor }: SymbolicName): void {
    this.texts.add(name);
    this.descriptors.add(descriptor);
  }

  #addInstruction(instruction: Instruction): void {
    this.ops.add(instruction.op);
    if ("member" in instruction) {
      this.texts.add(instruction.member.owner);
      this.#addName(instruction.member);
    } else if ("type" in instruction) {
      this.descriptors.add(instruction.type);
      if ("values" in instruction && instruction.type === "[C") this.texts.add(instruction.values);
    } else if (instruction.op === "new") this.texts.add(instruction.class);
    else if (instruction.op === "sldc") this.texts.add(instruction.value);
  }
}

function isFinalizer(method: Member): boolean {
  const name = hasFlag(method, "static") ? "classFinalize" : "finalize";
  return method.name === name && method.descriptor === "()V";
}
