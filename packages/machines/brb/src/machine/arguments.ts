import { countOf } from "@vm/asm";
import { OptionError } from "@vm/machine";
import { isCharacter } from "../bril/literals.js";
import type { Literal, Parameter } from "../bril/program.js";

const READERS: Record<string, (text: string) => Literal | undefined> = {
  int: readInt,
  float: readFloat,
  bool: (text) => (text === "true" || text === "false" ? text === "true" : undefined),
  char: (text) => (isCharacter(text) ? text : undefined),
};

/** The values of `main`'s parameters. Text is read as brili reads it, but with no rounding. */
export function readArguments(parameters: Parameter[], args: readonly Literal[]): Literal[] {
  if (args.length !== parameters.length) {
    const signature = parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");
    const expected = countOf(parameters.length, "argument");
    throw new OptionError(
      `@main takes ${expected}${signature && ` (${signature})`}, but got ${args.length}`,
    );
  }
  return parameters.map(({ name, type }, index) => {
    const text = Object.is(args[index], -0) ? "-0" : String(args[index]);
    const values = Object.entries(READERS).map(([kind, read]) =>
      type === kind || type === "any" ? read(text) : undefined,
    );
    const value = values.find((candidate) => candidate !== undefined);
    if (value !== undefined) return value;
    throw new OptionError(
      `${JSON.stringify(text)} is no value for @main's parameter ${name}: ${type}`,
    );
  });
}

function readInt(text: string): bigint | undefined {
  const isExact = /^\s*([+-]?\d+|0x[\da-f]+)\s*$/i.test(text);
  if (!isExact && !Number.isSafeInteger(readFloat(text))) return undefined;
  const value = BigInt(isExact ? text : Number(text));
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

function readFloat(text: string): number | undefined {
  return text.trim() === "" || Number.isNaN(Number(text)) ? undefined : Number(text);
}
