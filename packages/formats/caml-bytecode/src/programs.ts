import { fieldsOf, type Value } from "@vm/caml-marshal";
import { nameOf, recordsOf, relocationsOf } from "./archive.js";
import { WORD_SIZE } from "./code.js";
import { createConstantReader } from "./constants.js";
import type { EventList } from "./events.js";
import type { Archive, Executable, Instruction } from "./model.js";
import { findSection, firstText, globalNames } from "./queries.js";
import { RecordReader } from "./records.js";

/** The name of a global or a primitive, or the value of a constant. */
export type Referent = string | { constant: Value };

/** The code of an executable or of one unit, with what it takes to read it. */
export interface Program {
  /** A unit's name. */
  name?: string;
  instructions: Instruction[];
  events: EventList[];
  /** What an operand of the role `g` or `p` stands for, given its value and its own address. */
  resolve(role: string, operand: number, address: number): Referent | undefined;
}

export function programOf(file: Executable): Program {
  const instructions = findSection(file, "CODE")?.instructions ?? [];
  const primitives = findSection(file, "PRIM")?.names ?? [];
  const data = fieldsOf(findSection(file, "DATA")?.content.value) ?? [];
  const modules = findSection(file, "DBUG")?.modules ?? [];
  const names = globalNames(file);
  // A module's slot holds 0 until the module has run.
  const moduleSlots = new Set(
    instructions.filter(({ op }) => op === "SETGLOBAL").map(({ operands }) => operands[0]),
  );
  return {
    instructions,
    events: modules.map(({ offset, values }) => [offset, values.at(0)]),
    resolve(role, operand) {
      if (role === "p") return primitives[operand];
      const isConstant = operand in data && !moduleSlots.has(operand);
      return names.get(operand) ?? (isConstant ? { constant: data[operand] } : undefined);
    },
  };
}

export function* programsOf(file: Archive): Generator<Program> {
  const reader = new RecordReader([file.descriptor.value], "descriptor");
  const readConstant = createConstantReader(file.version, reader);
  for (const [at, record] of (recordsOf(file) ?? []).entries()) {
    const { instructions = [], debug = [] } = file.units.at(at) ?? {};
    const operandCount = instructions.reduce((sum, { operands }) => sum + operands.length, 0);
    const relocations = relocationsOf(record, instructions.length + operandCount);
    yield {
      name: nameOf(record),
      instructions,
      events: [[0, debug.at(0)]],
      resolve(_role, _operand, address) {
        const relocation = relocations.get(WORD_SIZE * address);
        // A literal is the first constructor, and so a plain block.
        if (Array.isArray(relocation)) return { constant: readConstant(relocation.at(0) ?? 0) };
        return firstText(relocation);
      },
    };
  }
}
