import type { Machine } from "@vm/machine";
import { DebugError, unknownName } from "./errors.js";

/** Where to stop. A `file` tells apart the sources of a machine that runs several. */
export type Place = { line: number; file?: string } | { label: string } | { address: number };

/** Reads a place as a person writes it: `:LINE`, `FILE:LINE`, a number, or a label. */
export function parsePlace(text: string): Place {
  const [, file, line] = /^(.*):(\d+)$/.exec(text) ?? [];
  if (line) return { line: Number(line), ...(file && { file }) };
  return { label: text };
}

/** The instructions that a place stands for. The first is the one to show. */
export function addressesOf(machine: Machine, place: Place): number[] {
  if ("line" in place) return addressesOfLine(machine, place.line, place.file);
  return ["label" in place ? addressOfName(machine, place.label) : place.address];
}

/** A label may be given as its language writes it or not: with or without a sigil or its function. */
export function findLabel(machine: Machine, name: string): number | undefined {
  const labels = machine.labels();
  const bare = name.replace(/^[@.:]/, "");
  const scope = machine.locate(machine.pc)?.scope ?? "";
  return (
    labels.get(name) ?? labels.get(bare) ?? labels.get(`@${bare}`) ?? labels.get(`${scope}.${bare}`)
  );
}

/** A label, or else a number, or else the value of a register. */
function addressOfName(machine: Machine, name: string): number {
  const registers = [
    ...Object.entries(machine.registers()),
    ...machine.describeRegisters().map(({ name, value }) => [name, value] as const),
  ];
  const register = registers.find(([each]) => each.toLowerCase() === name.toLowerCase());
  const address = findLabel(machine, name) ?? toAddress(name) ?? toAddress(String(register?.[1]));
  if (address !== undefined) return address;
  throw unknownName(`"${name}" is no address, label or register`, name, machine.labels().keys());
}

function toAddress(text: string): number | undefined {
  const digits = text.replaceAll("_", "");
  const isNumber =
    /^(\d+(e\d+)?|0x[\da-f]+)$/i.test(digits) && Number.isSafeInteger(Number(digits));
  return isNumber ? Number(digits) : undefined;
}

/**
 * The first instruction of each stretch of code that a line has become; a word that is inlined has
 * several. A line with no instruction stands for the next that has one.
 */
function addressesOfLine(machine: Machine, wanted: number, file: string | undefined): number[] {
  const statements = [...machine.lines(file)].sort(([a], [b]) => a - b);
  let line = Infinity;
  for (const [address, each] of statements) {
    if (each >= wanted && each < line && machine.locate(address)) line = each;
  }
  if (line === Infinity) {
    const where = file === undefined ? "" : ` of ${file}`;
    throw new DebugError(`no instruction is known on line ${wanted}${where}, or after it`);
  }
  const scopeAt = (index: number): string | undefined =>
    machine.locate(statements[index][0])?.scope;
  const startsScope = (index: number): boolean => {
    const scopes = [scopeAt(index - 1), scopeAt(index)];
    return !scopes.includes(undefined) && scopes[0] !== scopes[1];
  };
  const startsStretch = (index: number): boolean =>
    index === 0 || statements[index - 1][1] !== line || startsScope(index);
  return statements.flatMap(([address, each], index) =>
    each === line && startsStretch(index) ? address : [],
  );
}
