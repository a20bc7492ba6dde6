import { AccessFlags, flagNames, type FlagOwner } from "../flags.js";
import type { Form } from "./forms.js";
import type { Line } from "./line.js";

/** The bit that each word sets. */
export type FlagTable = ReadonlyMap<string, number>;

const ALL_BITS = 0xffff;
const NUMBER = /^0x[\da-f]{1,4}$/i;

function tableOf(owner: FlagOwner): FlagTable {
  const names = flagNames(ALL_BITS, owner).filter((name) => !NUMBER.test(name));
  return new Map(names.map((name) => [name, AccessFlags[name as keyof typeof AccessFlags]]));
}

const { synthetic, mandated } = AccessFlags;

export const FLAGS = {
  class: tableOf("class"),
  field: tableOf("field"),
  method: tableOf("method"),
  parameter: tableOf("parameter"),
  module: new Map(Object.entries({ open: 0x20, synthetic, mandated })),
  requires: new Map(Object.entries({ transitive: 0x20, static: 0x40, synthetic, mandated })),
  exports: new Map(Object.entries({ synthetic, mandated })),
} satisfies Record<string, FlagTable>;

/** A word for each bit, and a number for those that have none. */
export function printFlags(table: FlagTable, bits: number): string {
  const named = [...table].filter(([, bit]) => bits & bit);
  const others = named.reduce((rest, [, bit]) => rest & ~bit, bits);
  const words = named.map(([name]) => name);
  return (others === 0 ? words : [...words, `0x${others.toString(16)}`]).join(" ");
}

/** Takes flags until so many words are left or, with no such count, until another word comes. */
export function readFlags(line: Line, table: FlagTable, wordsAfter?: number): number {
  const isFlagNext = (): boolean => table.has(line.peek()) || NUMBER.test(line.peek());
  let bits = 0;
  while (wordsAfter === undefined ? isFlagNext() : line.remaining > wordsAfter) {
    if (!isFlagNext()) line.unknown(line.next("a flag"), "flag", table.keys());
    const { text } = line.next("a flag");
    bits |= table.get(text) ?? Number(text);
  }
  return bits;
}

export function flags(table: FlagTable, wordsAfter?: number): Form<number> {
  return {
    print: (bits) => printFlags(table, bits),
    read: (line) => readFlags(line, table, wordsAfter),
  };
}
