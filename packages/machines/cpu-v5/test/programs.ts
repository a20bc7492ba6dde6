import fc from "fast-check";
import { assemble, earliestVersion } from "../src/index.js";

// Programs that last. Most of what they do is legal, and their traps return, so that loops get
// compiled and the rare things happen inside compiled code.

const pick = fc.constantFrom;
const value = fc.nat(5).map((index) => `R${index}`);
/** R6 and R7 point to data, R8 to code, and R9 to a jump's target. R10 and R11 seldom change. */
const source = fc.nat(11).map((index) => `R${index}`);
const width = pick(8, 16, 32, 64);
const slot = fc.nat(63);
const join = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const text = fc.constant;

const EDGES = [0, 1, -1, 2, 7, 8, 31, 32, 33, 63, 64, 0xf8, 0x100, 0xfdf8, 0xfe00, 0xfff8, 0x10000];
const integer = fc.oneof(pick(...EDGES), fc.integer());
const offset = fc.oneof({ weight: 30, arbitrary: pick(0, 8, 16, -8) }, pick(1, 2, 4, -0x1000));
const label = slot.map((index) => `@${index}`);
const place = fc.oneof(
  { weight: 12, arbitrary: pick(0x4000, 0x4008, 0x4010, 0xfdf8) },
  pick(0, 8, 0xf8, 0x4001, 0xfe00, 0xfff8),
);

const KINDS = [
  [
    14,
    join(
      pick("ADD", "SUB", "AND", "OR", "XOR", "SHL", "SHR"),
      text(" "),
      value,
      text(", "),
      source,
      text(", "),
      source,
    ),
  ],
  [2, join(pick("FADD", "FSUB", "FMUL"), text(" "), value, text(", "), source, text(", "), source)],
  [3, join(text("CMP "), source, text(", "), source)],
  [4, join(text("MOV_RI "), value, text(", "), integer)],
  [2, join(text("MOV_RR "), value, text(", "), fc.oneof(source, pick("SP", "FP")))],
  [
    1,
    pick(
      "MOV_RR FP, SP",
      "MOV_RR SP, FP",
      "MOV_RR FP, R1",
      "MOV_RI SP, 0x127",
      "MOV_RI R10, 3",
      "MOV_RI R11, 5",
      "SUB R7, R7, R11",
      "ADD R6, R6, R11",
    ),
  ],
  [
    3,
    join(
      text("LOAD"),
      width,
      text("_BO "),
      value,
      pick(", [R6+", ", [R7+", ", [R8+"),
      offset,
      text("]"),
    ),
  ],
  [3, join(text("STORE"), width, pick("_BO [R6+", "_BO [R7+"), offset, text("], "), source)],
  [2, join(text("LOAD"), width, text("_ABS "), value, text(", "), place)],
  [2, join(text("STORE"), width, text("_ABS "), place, text(", "), source)],
  [2, join(text("STORE8_ABS 0xFE00, "), source)],
  [1, join(text("LOAD8_ABS "), value, pick(", 0xFE01", ", 0xFE02"))],
  [5, join(pick("JZ_ABS ", "JZ_REL ", "JZ_ABS ", "JMP_ABS ", "JMP_REL "), label)],
  [3, join(text("MOV_RI R9, "), label, pick("\nJNZ_R R9", "\nJZ_R R9", "\nJMP_R R9", ""))],
  [3, pick("CALL_ABS leaf", "CALL_ABS nested", "CALL_ABS leaf", "MOV_RI R12, leaf\nCALL_R R12")],
  [1, pick("CALL_R R9", "JNZ_R R9", "JZ_R R1", "PUSH8 R1", "POP8 R2", "RET", "IRET")],
  [2, join(text("PUSH8 "), source, text("\nPOP8 "), value)],
  [3, pick("SYSCALL", "TRAP 4", "SETI 0", "SETI 1", "SETI 1", "SETK 0", "SETK 1")],
  // Self-modifying code: a new immediate, a new operation, and a copy of one instruction to another.
  [1, join(text("STORE8_ABS patched+4, "), source)],
  [1, join(text("MOV_RI R8, patched\nSTORE8_BO [R8+4], "), source)],
  [1, join(text("MOV_RI R12, "), pick(0x10, 0x11), text("\nSTORE8_ABS leaf, R12"))],
  [
    1,
    join(
      text("LOAD64_ABS R12, "),
      label,
      text("\nMOV_RI R8, "),
      label,
      text("\nSTORE64_BO [R8], R12"),
    ),
  ],
];

const statement = fc.oneof(...KINDS.map(([weight, arbitrary]) => ({ weight, arbitrary })));

function isOfVersion(lines, cpu) {
  const mnemonics = lines.split("\n").map((line) => line.split(" ")[0]);
  return (
    mnemonics.every((name) => earliestVersion(name) <= cpu) && (cpu > 1 || !/[SF]P/.test(lines))
  );
}

function layOut(cpu, body, handler) {
  const keep = (lines) => lines.filter((line) => isOfVersion(line, cpu)).join("\n");
  const statements = body.map((lines, index) => `s${index}: ${keep([lines])}`).join("\n");
  return `
    ${cpu >= 3 ? ".org 0\n.word handler, handler, back, back, back\n.org 0x100" : ""}
    MOV_RI R6, 0x4000
    MOV_RI R7, 0xFDE0
    MOV_RI R8, patched
    MOV_RI R9, patched
    MOV_RI R10, 3
    MOV_RI R11, 8
    patched: MOV_RI R5, 1
    ${statements}
    JMP_ABS patched
    nested: ${keep(["CALL_ABS leaf"])}
    leaf: ADD R0, R0, R5
    ${keep(["RET"])}
    handler: ${keep(handler)}
    back: ${keep(["IRET"])}`.replace(/@(\d+)/g, (_, index) => `s${index % body.length}`);
}

const register = fc.oneof(
  fc.bigInt(0n, 2n ** 64n - 1n),
  pick(0n, 1n, 2n ** 63n, 2n ** 63n - 1n, 2n ** 32n - 1n, 0x7ff0n << 48n, 0xfff1n << 48n),
);

function toProgram({ body, handler, ...options }) {
  const source = layOut(options.cpu, body, handler);
  return { source, image: assemble(source, options).bytes, options };
}

/** A program, and the options to run it with. */
export const programs = fc
  .record({
    cpu: pick(5, 5, 5, 5, 4, 4, 3, 2, 1),
    timerPeriod: fc.oneof(pick(0, 256), fc.integer({ min: 1, max: 90 })),
    body: fc.array(statement, { minLength: 1, maxLength: 45, size: "max" }),
    handler: fc.array(statement, { maxLength: 2 }),
    registers: fc.record({ R1: register, R2: register, R3: register, R4: register }),
  })
  .map(toProgram);

const calm = fc.oneof(
  ...KINDS.slice(0, 5).map(([weight, arbitrary]) => ({ weight, arbitrary })),
  { weight: 3, arbitrary: join(text("STORE"), width, text("_BO [R6+8], "), source) },
  { weight: 3, arbitrary: join(text("LOAD"), width, text("_BO "), value, text(", [R6+8]")) },
);
const inLoop = fc.oneof(
  { weight: 12, arbitrary: calm },
  { weight: 3, arbitrary: join(text("JZ_ABS "), label) },
  { weight: 3, arbitrary: statement },
  pick("handler", "back").map((name) => `MOV_RI R12, ${name}\nSTORE16_ABS 2, R12`),
);
const inHandler = fc.oneof(
  { weight: 6, arbitrary: calm },
  { weight: 2, arbitrary: pick("JZ_ABS back", "ADD R13, R13, R11", "ADD R6, R6, R10") },
  statement,
);

/** Short loops with a short handler, whose ticks are mostly taken inside the loop's own code. */
export const interruptedLoops = fc
  .record({
    cpu: pick(5, 5, 4),
    timerPeriod: fc.integer({ min: 4, max: 70 }),
    body: fc.array(inLoop, { minLength: 1, maxLength: 10 }),
    handler: fc.array(inHandler, { maxLength: 6 }),
    registers: fc.record({ R1: register, R2: register, R3: register, R4: register }),
  })
  .map(toProgram);

export const budgets = fc.array(fc.oneof(fc.nat(12), fc.nat(300), fc.nat(4000)), {
  minLength: 4,
  maxLength: 12,
});
