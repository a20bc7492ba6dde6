import { readFileSync } from "node:fs";
import { memoryHost } from "@vm/machine";
import fc from "fast-check";
import { assemble, createMachine, MNEMONICS } from "../src/index.js";

export const example = (name) => readFileSync(new URL(`../examples/${name}.pcd`, import.meta.url));

/** Runs statements from the first on. Each `|` is a line break. */
export function run(text, { input = "", ...options } = {}) {
  const host = memoryHost(input);
  const assembly = assemble(`${text.replaceAll("|", "\n")}\nstp`, { start: 0, ...options });
  const machine = createMachine(assembly, host, options);
  const stop = machine.run(100_000);
  return { machine, stop, output: host.text(), stack: machine.operands().join(" ") };
}

const small = fc.oneof({ arbitrary: fc.nat(8), weight: 8 }, { arbitrary: fc.nat(255), weight: 1 });
const string = fc.oneof(
  fc.string({ unit: "binary", maxLength: 5 }).map((text) => text.replaceAll("\0", "")),
  fc.constantFrom("", "it's", "{ ; }", "a\\", "‘a’", Uint8Array.of(0xff, 0x27, 0x0a)),
);
const set = fc.uniqueArray(fc.nat(63)).map((elements) => elements.sort((a, b) => a - b));
const real = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom({ bits: 0x7ff0000000000001n }, { bits: 0xfff0000000000000n }),
);

function instruction(edition) {
  const any = fc.record({
    op: fc.constantFrom(...MNEMONICS[edition], 200),
    p: fc.oneof(fc.constant(0), small),
    q: fc.oneof(fc.constant(0), small),
  });
  const load = fc.record({ op: fc.constant("ldc"), p: fc.nat(6), q: fc.nat(2) });
  return fc.oneof(any, load).map((each) => ({ ...each }));
}

/** Any model with the usual layout. */
export const executables = fc.constantFrom("classic", "later").chain((edition) =>
  fc
    .record({
      byteOrder: fc.constantFrom("little", "big"),
      directoryIntegers: fc.constantFrom(4, 2),
      directoryOrder: fc.constantFrom("sets-first", "strings-first"),
      booleans: fc.constantFrom("pooled", "inline"),
      start: fc.nat(2),
      stackSize: fc.constantFrom(1, 12, 1024),
      strings: fc.array(string, { maxLength: 4 }),
      sets: fc.array(set, { maxLength: 4 }),
      reals: fc.array(real, { maxLength: 4 }),
      integers: fc.array(fc.oneof(fc.nat(3), fc.integer()), { maxLength: 5 }),
      instructions: fc.array(instruction(edition), { minLength: 1, maxLength: 30 }),
    })
    .map((file) => ({ ...file, edition })),
);

/** Any model, with its sections in any order and padding among them. */
export const shuffled = fc
  .tuple(
    executables,
    fc.shuffledSubarray(["strings", "sets", "reals", "integers", "instructions"], { minLength: 5 }),
    fc.uint8Array({ maxLength: 6 }),
    fc.nat(5),
    fc.nat(0xffff),
  )
  .map(([file, order, padding, at, sets]) => ({
    ...file,
    layout: order.toSpliced(at, 0, padding),
    emptyOffsets: { sets },
  }));
