import fc from "fast-check";
import { OPCODES } from "../src/opcodes.js";

export const word = fc.oneof(
  fc.constantFrom(0, 1, -1, 2, 31, 32, 255, 0xffff, 2 ** 31 - 1, -(2 ** 31)),
  fc.integer({ min: -40, max: 40 }),
  fc.integer(),
);

/** Any value of an operand, as the decoder gives it. */
export function operandValue({ kind, min, max, scale }) {
  if (kind === "word") return word;
  return fc.integer({ min: min / scale, max: max / scale }).map((value) => value * scale);
}

export const instruction = fc
  .constantFrom(...OPCODES)
  .chain(({ name, operands }) =>
    fc.record({ op: fc.constant(name), operands: fc.tuple(...operands.map(operandValue)) }),
  );

const ARITHMETIC = OPCODES.filter(
  ({ name, effect }) => effect.startsWith("set") && !effect.includes("mem") && name !== "MOVF",
);
const BRANCHES = OPCODES.filter(({ effect }) => effect.startsWith("branch") && !/mem/.test(effect));
const REGISTERS = [1, 2, 3, 4, 15, 17, 18, 19, 31];
const FUNCTIONS = 4;
const LABELS = 4;
const RECURSIONS = 2;

/**
 * Source for a client whose functions loop, call one another and use memory. Most statements are
 * safe, so that runs are long; `risk` is the share of those that may fault or unbalance a window.
 */
export const client = fc
  .tuple(fc.infiniteStream(fc.noBias(fc.nat())), fc.constantFrom(0, 0, 0.01, 0.1))
  .map(([stream, risk]) => {
    const below = (count) => stream.next().value % count;
    const pick = (items) => items[below(items.length)];
    const isRisky = () => below(1000) < 1000 * risk;
    const register = () => `r${pick(REGISTERS)}`;
    const values = ({ operands }, label) =>
      operands.map(({ kind, min, max }) => {
        if (kind === "register") return register();
        if (kind === "offset") return label;
        return pick([1, 3, max, min || 2, below(31) + 1, ...(isRisky() ? [0] : [])]);
      });

    function arithmetic() {
      const opcode = pick(ARITHMETIC);
      const operands = values(opcode);
      const [, guarded] = /(?:<<|>>u?|[/%]u?) (r[12])/.exec(opcode.effect) ?? [];
      const right = operands[opcode.operands.findIndex(({ field }) => field === guarded)];
      const isGuarded = typeof right === "string" && !isRisky();
      const guard = isGuarded ? [`ANDI ${right}, 30, ${right}`, `INC ${right}`] : [];
      return [...guard, `${opcode.name} ${operands.join(", ")}`];
    }

    function access() {
      const offset = isRisky() ? pick([1, 2, 250, 256, 4096]) : 4 * below(8);
      const size = pick(["B", "H", "W"]);
      const load = size === "W" ? "LDWI" : `LD${pick(["S", "U"])}${size}I`;
      const base = pick(["MOVI area, r5", "SUBI sp, 32, r5", "MOV fp, r5"]);
      return pick([
        [base, `${load} r5, ${offset}, ${register()}`],
        [base, `ST${size}I ${register()}, r5, ${offset}`],
        [`STWI ${register()}, sp, ${offset}`, `LDFP ${offset - 8}, ${register()}`],
        [`ANDI ${register()}, ${isRisky() ? 127 : 63}, r5`, `LDWAX area, r5, ${register()}`],
        [base, "MOVI area, r6", `COPY r5, ${below(40)}, r6, ${offset}`],
      ]);
    }

    function statement(own) {
      const label = () => `f${isRisky() ? below(FUNCTIONS) : own}_${below(LABELS)}`;
      const callee = `f${own < FUNCTIONS - 1 && below(6) > 0 ? own + 1 : below(FUNCTIONS)}`;
      if (isRisky()) {
        const jumps = [`JMP ${label()} + 1`, `JMPR ${register()}`, `CALLR ${register()}`];
        return [pick(["ENTER 2", "LEAVE", "RETURNL", "RETURN", ".byte 255", ...jumps])];
      }
      const branch = pick(BRANCHES);
      const kinds = [
        arithmetic,
        arithmetic,
        arithmetic,
        access,
        access,
        () => [`${branch.name} ${values(branch, label()).join(", ")}`],
        () => [`INC r7`, `ANDI r7, 7, r5`, `JNEC r5, 0, ${label()}`],
        () => [`CALL ${callee}`],
        () =>
          pick([
            [`MOVF ${callee}, r5`, "CALLR r5"],
            [`MOVF ${label()}, r5`, "JMPR r5"],
            [`SWITCH ${register()}, 2`, `CASE ${label()}`, `CASE ${label()}`],
            [`MOVI area, r5`, `JWNEC r5, 0, ${label()}`],
            [`MOVC ${4 * below(99)}, r1`, "SYSCALL SYS_HEAPSIZE"],
            ["ENTER 1", ...arithmetic(), "LEAVE"],
          ]),
        () => [`MOVC ${below(9)}, r25`, `CALL g${below(RECURSIONS)}`],
      ];
      return pick(kinds)();
    }

    function functionOf(own) {
      const parts = Array.from({ length: 1 + below(pick([4, 16])) }, () => statement(own));
      for (let label = 0; label < LABELS; label++) {
        parts.splice(pick([parts.length, below(parts.length)]), 0, [`f${own}_${label}:`]);
      }
      const isLeaf = below(4) === 0;
      const enter = isLeaf ? [] : [`ENTER ${below(3)}`];
      return [`f${own}:`, ...enter, ...parts.flat(), isLeaf ? "RETURNL" : "RETURN"];
    }

    /** A short function with base cases. It takes its depth in the caller's r25, and keeps it. */
    function recursionOf(own) {
      const hasWindow = below(5) > 0;
      const [depth, leave] = hasWindow ? ["r9", "RETURN"] : ["r25", "RETURNL"];
      let labels = 0;
      const some = (most, make) => Array.from({ length: below(most + 1) }, make).flat();
      const labelled = (make) => make(`g${own}_${labels++}`);
      const move = () => [`MOV ${register()}, ${register()}`];
      const work = () => pick([move, move, arithmetic, arithmetic, access])();
      const exit = () => [...some(1, work), leave];
      const baseCase = (bound) =>
        labelled((label) => [`JGEC ${depth}, ${bound}, ${label}`, ...exit(), `${label}:`]);
      const call = () => {
        const line = `CALL g${below(4) > 0 ? own : below(RECURSIONS)}`;
        return hasWindow ? [`SUBI r9, ${1 + below(2)}, r25`, line] : ["DEC r25", line, "INC r25"];
      };
      const skipped = () =>
        labelled((label) => [`JLT ${register()}, ${register()}, ${label}`, ...call(), `${label}:`]);
      const repeated = () =>
        labelled((label) => [
          `${label}:`,
          ...call(),
          "INC r7",
          "ANDI r7, 1, r5",
          `JNEC r5, 0, ${label}`,
        ]);
      const unbalanced = () => [pick(["ENTER 1", "LEAVE", "RETURNL", "MOV r1, sp"])];
      const part = () =>
        (isRisky() ? unbalanced : pick([work, work, call, call, skipped, repeated]))();

      const endsInBaseCase = below(2) === 0;
      return [
        `g${own}:`,
        ...(hasWindow ? [`ENTER ${below(3)}`] : []),
        ...some(1, move),
        ...(endsInBaseCase ? [`JLTC ${depth}, 1, g${own}_end`] : baseCase(1)),
        ...some(1, () => baseCase(2)),
        ...some(2, part),
        ...call(),
        ...some(3, part),
        `g${own}_end:`,
        ...exit(),
      ];
    }

    return [
      ...REGISTERS.map((number) => `MOVI ${stream.next().value}, r${number}`),
      "again:",
      ...pick([[], [`MOVC ${below(12)}, r25`, "CALL g0"]]),
      "CALL f0",
      "INC r8",
      "JLTC r8, 50, again",
      "SYSCALL SYS_EXIT",
      ...Array.from({ length: FUNCTIONS }, (_, own) => functionOf(own)).flat(),
      ...Array.from({ length: RECURSIONS }, (_, own) => recursionOf(own)).flat(),
      ".data",
      "area: .space 256",
    ].join("\n");
  });
