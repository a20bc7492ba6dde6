import { suggest } from "@vm/asm";
import { Writer } from "@vm/binary";
import { opcodeOf, sizeOf, WORDS, type RawInstruction } from "./code.js";
import { fits, layOut, type Dataspace } from "./dataspace/layout.js";
import { itemsOf, plainValue, type Item, type PlainValue } from "./dataspace/types.js";
import type { Argument, Clump, Executable, Instruction, Layout, Variable } from "./model.js";
import { NONE, OPERAND_NAMES, operandKind, type OperandKind } from "./opcodes.js";

/** A program with every name worked out. {@link link} returns one. */
export interface Linked extends Dataspace {
  /** Where the program's data lies in the brick's memory. */
  layout: Layout;
  /** The program's tasks and subroutines. */
  clumps: LinkedClump[];
  /** The size of all the clumps' code, in words. */
  codeSize: number;
}

/** A clump of a {@link Linked} program. */
export interface LinkedClump {
  /** The clump's name. */
  name: string;
  /** How many clumps must finish before it runs. */
  fireCount: number;
  /** The clumps that it may schedule. */
  dependents: number[];
  /** The address of its code, in words. */
  start: number;
  /** The clump's instructions. */
  code: LinkedInstruction[];
}

/** An instruction of a {@link Linked} program. */
export interface LinkedInstruction extends RawInstruction {
  /** The instruction's address, in words from the start of all code. */
  address: number;
  /** The instruction as the model has it. */
  source: Instruction;
}

type Names = Map<string, number>;

const NOUNS: Record<OperandKind, string> = {
  data: "variable",
  immediate: "number",
  jump: "label",
  clump: "clump",
  syscall: "system call",
  inputProperty: "input property",
  outputProperty: "output property",
};

/** Numbers a program's variables and instructions. Throws an `EncodeError`. */
export function link(executable: Executable): Linked {
  let linked: Linked | undefined;
  Writer.encode((writer) => (linked = linkWith(writer, executable)));
  return linked as Linked;
}

export function linkDataspace(writer: Writer, variables: Variable[]): Dataspace {
  const { roots, all } = itemsOf(writer, variables);
  const values: PlainValue[] = [];
  writer.list("dataspace", variables, (_, { value }) => {
    values.push(plainValue(writer, roots[values.length], value));
  });
  return { roots, all, values };
}

export function linkWith(writer: Writer, executable: Executable): Linked {
  const dataspace = linkDataspace(writer, executable.dataspace);
  const { layout } = executable;
  const linker = new Linker(writer, dataspace.roots, executable.clumps);
  const clumps: LinkedClump[] = [];
  writer.list("clumps", executable.clumps, (_, clump) => {
    clumps.push(linker.link(clump, clumps.length));
  });
  return {
    ...dataspace,
    layout: layout && fits(layout, dataspace) ? layout : layOut(dataspace),
    clumps,
    codeSize: linker.address,
  };
}

/** Every name of every variable. A field also answers to its position. */
export function variableNames(roots: Item[]): [string, number][] {
  const names: [string, number][] = [["none", NONE]];
  const add = ({ id, kind, name, parts }: Item, byPosition: string): void => {
    for (const each of new Set([name ?? byPosition, byPosition])) names.push([each, id]);
    if (kind === "cluster") parts.forEach((part, index) => add(part, `${byPosition}.${index}`));
  };
  for (const root of roots) add(root, root.name ?? "");
  return names;
}

class Linker {
  address = 0;
  readonly #names: Partial<Record<OperandKind, Names>> = {};

  constructor(
    private readonly writer: Writer,
    roots: Item[],
    clumps: Clump[],
  ) {
    for (const [kind, names] of Object.entries(OPERAND_NAMES)) {
      this.#names[kind as OperandKind] = new Map(Array.from(names, ([at, name]) => [name, at]));
    }
    this.#define("data", variableNames(roots));
    this.#define(
      "clump",
      clumps.map(({ name }, index) => [name ?? `c${index}`, index]),
    );
  }

  link({ name, fireCount = 0, dependents = [], code }: Clump, index: number): LinkedClump {
    const start = this.address;
    const addresses = code.map((each) => (this.address += sizeOf(each)) - sizeOf(each));
    this.#define(
      "jump",
      code.flatMap(({ label }, at) => (label === undefined ? [] : [[label, addresses[at]]])),
    );
    const linked: LinkedInstruction[] = [];
    this.writer.list("code", code, (writer, source) => {
      const address = addresses[linked.length];
      const opcode = source.op === WORDS ? undefined : opcodeOf(writer, source);
      const args = source.args.map((argument, position) => {
        const kind = opcode ? operandKind(opcode, position) : "immediate";
        const value = this.#resolve(kind, argument);
        if (kind !== "jump" || typeof argument === "number") return value;
        if (Math.abs(value - address) > 0x7fff) writer.fail("the jump passes 32,767 words");
        return (value - address) & 0xffff;
      });
      linked.push({ ...source, args, address, source });
    });
    const resolved = dependents.map((clump) => this.#resolve("clump", clump));
    return { name: name ?? `c${index}`, fireCount, dependents: resolved, start, code: linked };
  }

  #define(kind: OperandKind, entries: [string, number][]): void {
    const names: Names = (this.#names[kind] = new Map<string, number>());
    for (const [name, value] of entries) {
      if (names.has(name)) this.writer.fail(`the ${NOUNS[kind]} "${name}" is defined twice`);
      names.set(name, value);
    }
  }

  #resolve(kind: OperandKind, argument: Argument): number {
    if (typeof argument === "number") {
      const isWord = Number.isInteger(argument) && argument >= -0x8000 && argument <= 0xffff;
      return isWord ? argument & 0xffff : this.writer.expected("16 bits", argument, "args");
    }
    const names = this.#names[kind];
    const value = names?.get(argument);
    if (value !== undefined) return value;
    const guess = suggest(argument, names?.keys() ?? []);
    const advice = guess ? `; did you mean "${guess}"?` : "";
    return this.writer.fail(`unknown ${NOUNS[kind]} "${argument}"${advice}`);
  }
}
