import { suggest } from "@vm/asm";
import { OptionError } from "./contract.js";

/**
 * Every option that some machine or its assembler takes. One idea has one name everywhere, so a
 * machine passes over the others' options, and a grader can give the same ones to all.
 */
// prettier-ignore
const OPTIONS = [
  // Of many machines.
  "args", "engine", "firmware", "script", "seed", "sourceMap", "timeLimit", "world",
  // Limits.
  "addressableDataSize", "codeSize", "defaultStackSize", "maxCallDepth", "maxCells", "maxFacts",
  "maxHeapBytes", "maxMemory", "maxMessages", "maxNodes", "maxProcesses", "maxStack",
  "maxStackBytes", "maxValueSize", "maxWords", "minRam", "registerFileSize", "stackSize",
  "vmReservedSize",
  // Editions and dialects.
  "absoluteXjp", "addressOnTop", "booleans", "byteOrder", "cpu", "directoryIntegers",
  "directoryOrder", "edition", "language", "lldSize", "messageHeader", "originalErrors", "strict",
  // How a run starts, and what it prints.
  "aff", "dump", "files", "instructionsPerMillisecond", "name", "registers", "replies", "serial",
  "sources", "timerPeriod", "verbose",
  // What an assembler reads and writes.
  "id", "readFile", "response", "start", "transition",
] as const;

/**
 * The name of an option of some machine or assembler.
 * @useDeclaredType
 */
export type OptionName = (typeof OPTIONS)[number];

/** Deprecated options, each with the name that has replaced it. Their own machines still take them. */
const RENAMED = /* @__PURE__ */ new Map<string, OptionName | "host">([
  ["time", "timeLimit"],
  ["inputs", "script"],
  ["gestures", "script"],
  ["lines", "sourceMap"],
  ["sourceMaps", "sourceMap"],
  ["onActivity", "host"],
  ["onEvent", "host"],
  ["onStep", "host"],
  ["onWrite", "host"],
]);

const CALLBACKS = ["write", "read", "event", "trace"];

/** The names that a system takes in the second and third arguments of `createMachine`. */
export interface Signature {
  /** Its options. */
  options: readonly OptionName[];
  /** What its host may have, beyond what every host may. Default: nothing. */
  host?: readonly string[];
}

/** Refuses an option that is misspelt or in the host's place, and a callback in the options'. */
export function checkArguments(host: object, options: object, signature: Signature): void {
  const callbacks = [...CALLBACKS, ...(signature.host ?? [])];
  checkHost(host, callbacks, signature.options);
  const callback = givenNames(options).find((name) => callbacks.includes(name));
  if (callback) throw new OptionError(`"${callback}" belongs in the host, the second argument`);
  checkOptions(options, signature.options);
}

/** Refuses an option that no machine knows, with the nearest of those that are taken here. */
export function checkOptions(options: object, own: readonly OptionName[]): void {
  const given = givenNames(options);
  for (const name of given) {
    const successor = own.find((each) => each === RENAMED.get(name));
    // To pass over another machine's old name for one of our own would leave a limit unset.
    const isKnown = successor ? given.includes(successor) : isOption(name);
    if (isKnown) continue;
    const guess = successor ?? nearest(name, own) ?? nearest(name, OPTIONS);
    const known = own.length > 0 ? `the options are ${own.join(", ")}` : "there are none";
    throw new OptionError(
      `unknown option "${name}"; ${guess ? `did you mean "${guess}"?` : known}`,
    );
  }
}

/** A host may keep fields of its own, so only what can hardly be one is refused. */
function checkHost(host: unknown, callbacks: string[], own: readonly OptionName[]): void {
  if (typeof host !== "object" || host === null) {
    throw new OptionError(`the host must be an object, but is ${String(host)}`);
  }
  if (Object.getPrototypeOf(Object.getPrototypeOf(host) ?? {}) !== null) return;
  const hasCallback = callbacks.some((name) => name in host);
  for (const name of givenNames(host)) {
    if (callbacks.includes(name)) continue;
    const isOwn = (own as readonly string[]).includes(name);
    if (hasCallback ? isOwn && !LIKELY_FIELDS.includes(name) : isOption(name)) {
      throw new OptionError(
        `"${name}" is an option, which goes after the host, in the third argument`,
      );
    }
    const guess = hasCallback ? undefined : suggest(name, [...callbacks, ...own]);
    if (guess) {
      const place = callbacks.includes(guess) ? "" : ", in the third argument";
      throw new OptionError(`the host has an unknown "${name}"; did you mean "${guess}"${place}?`);
    }
  }
}

/** Options whose names a working host may well use for something of its own. */
const LIKELY_FIELDS = ["name", "files", "serial"];

function givenNames(object: object): string[] {
  return Object.entries(object).flatMap(([name, value]) => (value === undefined ? [] : name));
}

function isOption(name: string): boolean {
  return (OPTIONS as readonly string[]).includes(name) || RENAMED.has(name);
}

function nearest(name: string, names: readonly string[]): string | undefined {
  const word = name.toLowerCase();
  return suggest(name, names) ?? names.find((each) => each.toLowerCase().includes(word));
}
