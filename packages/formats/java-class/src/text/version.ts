import type { ClassFile, Instruction } from "../model/index.js";
import { findAttribute } from "../queries.js";

/** The version of the language, which exact text states with `.syntax`. */
export const SYNTAX_VERSION = 1;

const JAVA_5 = 49;
const JAVA_8 = 52;
const JAVA_11 = 55;

/** The version from which the JVM reads each attribute that Java 8 lacks. */
const INTRODUCED: Partial<Record<string, number>> = {
  Module: 53,
  NestHost: JAVA_11,
  NestMembers: JAVA_11,
  Record: 60,
  PermittedSubclasses: 61,
};

/** The major version of a class whose source states none: that of Java 8, unless it cannot be. */
export function versionFor(file: ClassFile): number {
  const instructions = file.methods.flatMap(
    (method) => (findAttribute(method, "Code")?.code ?? []) as Instruction[],
  );
  if (instructions.some(({ op }) => op === "jsr" || op === "jsr_w")) return JAVA_5;
  const constants = [
    ...instructions.flatMap((each) => ("constant" in each ? each.constant : [])),
    ...(findAttribute(file, "BootstrapMethods")?.methods ?? []).flatMap((each) => each.arguments),
  ];
  const least = constants.some(({ kind }) => kind === "Dynamic") ? JAVA_11 : JAVA_8;
  return file.attributes.reduce((most, { kind }) => Math.max(most, INTRODUCED[kind] ?? 0), least);
}
