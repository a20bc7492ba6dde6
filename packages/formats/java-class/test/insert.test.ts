import { expect, it } from "vitest";
import { addLocal, decode, encode, findAttribute, formatInstruction } from "../src/index.js";
import { insertAfter, insertAtStart, insertBefore, labelOf, verify } from "../src/index.js";
import { codeOf, greeter } from "./files.js";
import { CASES, classWith, nops } from "./typed-code.js";

const PROBE = Object.freeze([Object.freeze({ op: "iconst_5" }), Object.freeze({ op: "pop" })]);
const written = (file, compute = "frames") =>
  decode(encode(file, { compute }), { instructions: true });
const listing = (file) =>
  codeOf(written(file)).code.map((item) => `${item.pc}: ${formatInstruction(item)}`);

/** A loop from the first instruction, in which all tables start or end at the `return`. */
function sample() {
  const code = [
    { pc: 0, op: "iload_0" },
    { pc: 1, op: "ifeq", target: 3 },
    { pc: 2, op: "goto", target: 0 },
    { pc: 3, op: "return" },
    { pc: 4, op: "athrow" },
  ];
  const variable = { name: "x", descriptor: "I", local: 0 };
  const ranges = [
    { start: 0, end: 3 },
    { start: 3, end: 4 },
  ];
  return classWith(code, {
    exceptionTable: ranges.map((range) => ({ ...range, handler: 4, catchType: null })),
    attributes: [
      { kind: "LineNumberTable", lines: ranges.map(({ start }) => ({ pc: start, line: start })) },
      { kind: "LocalVariableTable", variables: ranges.map((it) => ({ ...it, ...variable })) },
    ],
  });
}

function tablesOf(file) {
  const code = codeOf(written(file));
  const spans = (rows) => rows.map(({ start, end }) => `${start}-${end}`).join(" ");
  return {
    handlers: spans(code.exceptionTable),
    variables: spans(findAttribute(code, "LocalVariableTable").variables),
    lines: findAttribute(code, "LineNumberTable").lines.map(({ pc }) => pc),
  };
}

it("insertBefore takes the instruction's branches, handlers, line and variables", () => {
  const file = sample();
  insertBefore(codeOf(file), codeOf(file).code[3], PROBE);
  expect(listing(file).slice(1, 6)).toEqual([
    "1: ifeq 7",
    "4: goto 0",
    "7: iconst_5",
    "8: pop",
    "9: return",
  ]);
  expect(tablesOf(file)).toEqual({ handlers: "0-7 7-10", variables: "0-7 7-10", lines: [0, 7] });
});

it("insertAfter stays with the instruction, and branches to the next skip it", () => {
  const file = sample();
  insertAfter(codeOf(file), ({ op }) => op === "ifeq", PROBE);
  expect(listing(file).slice(1, 5)).toEqual(["1: ifeq 9", "4: iconst_5", "5: pop", "6: goto 0"]);
  expect(tablesOf(file)).toEqual({ handlers: "0-9 9-10", variables: "0-9 9-10", lines: [0, 9] });
});

it("insertAtStart is outside loops and handlers, but has the first line and the parameters", () => {
  const file = sample();
  insertAtStart(codeOf(file), PROBE);
  expect(listing(file)).toContain("6: goto 2");
  expect(tablesOf(file)).toEqual({ handlers: "2-9 9-10", variables: "0-9 9-10", lines: [0, 9] });
});

it("gives each copy its own labels, and lets it skip to the instruction", () => {
  const file = sample();
  const loop = [
    { pc: 1, op: "iload_0" },
    { op: "iflt", target: 1 },
    { op: "iload_0" },
    { op: "lookupswitch", cases: [{ key: 1, target: 2 }], default: 3 },
  ];
  const before = structuredClone(loop);
  insertBefore(codeOf(file), ({ op }) => op === "goto" || op === "return", loop);
  expect(listing(file)).toEqual([
    ...["0: iload_0", "1: ifeq 31"],
    ...[
      "4: iload_0",
      "5: iflt 4",
      "8: iload_0",
      "9: lookupswitch 1: 28, default: 31",
      "28: goto 0",
    ],
    ...["31: iload_0", "32: iflt 31", "35: iload_0", "36: lookupswitch 1: 4, default: 56"],
    ...["56: return", "57: athrow"],
  ]);
  expect(loop).toEqual(before);
});

it("can be called in a loop over the code, and twice for one instruction", () => {
  const file = sample();
  const code = codeOf(file);
  for (const instruction of code.code) {
    if (instruction.op !== "return") continue;
    insertBefore(code, instruction, PROBE);
    insertBefore(code, instruction, [{ op: "nop" }]);
  }
  expect(listing(file).slice(3, 7)).toEqual(["7: iconst_5", "8: pop", "9: nop", "10: return"]);
});

it("leaves with a new the frames and annotations that name it", () => {
  const file = written(CASES.uninitialized);
  const code = codeOf(file);
  const annotation = { type: "LNote;", elements: [], target: { kind: "new", pc: 1 }, path: [] };
  code.attributes.push({ kind: "RuntimeVisibleTypeAnnotations", annotations: [annotation] });
  insertBefore(code, () => true, PROBE);
  const result = written(file, "limits");
  expect(verify(result)).toEqual([]);
  const { pc } = codeOf(result).code.find(({ op }) => op === "new");
  const { annotations } = findAttribute(codeOf(result), "RuntimeVisibleTypeAnnotations");
  expect([pc, annotations[0].target.pc]).toEqual([5, 5]);
});

it("returns the copies, which a new handler can name", () => {
  const file = classWith([{ op: "return" }]);
  const code = codeOf(file);
  const [first] = insertAtStart(code, PROBE);
  const [handler] = insertAfter(code, code.code.at(-1), [{ op: "athrow" }]);
  const [start, end] = [labelOf(code, first), labelOf(code, handler)];
  code.exceptionTable.push({ start, end, handler: end, catchType: null });
  expect(codeOf(written(file)).exceptionTable).toMatchObject([{ start: 0, end: 3, handler: 3 }]);
});

it("inserts at every place of the longest method, and a long piece at one", () => {
  const file = classWith([...nops(20_000), { op: "return" }]);
  const code = codeOf(file);
  expect(insertAfter(code, ({ op }) => op === "nop", PROBE)).toHaveLength(40_000);
  insertBefore(code, code.code[1], nops(5000));
  expect(codeOf(written(file)).code.findIndex(({ op }) => op !== "nop")).toBe(5001);
});

it("refuses a wrong position or insertion before it changes anything", () => {
  const code = codeOf(sample());
  const twice = [1, 1].map((pc) => ({ pc, op: "nop" }));
  expect(() => insertBefore(code, { op: "return" }, PROBE)).toThrow("not one of this code's");
  expect(() => insertBefore(code, () => true, { op: "nop" })).toThrow("an array of instructions");
  const lastIsBad = ({ op }) => (op === "athrow" ? twice : PROBE);
  expect(() => insertBefore(code, () => true, lastIsBad)).toThrow("have pc 1");
  expect(code).toEqual(codeOf(sample()));
  expect(() => insertAtStart(codeOf(decode(greeter)), PROBE)).toThrow("instructions: true");
});

it("addLocal gives slots that no parameter, instruction or earlier call has", () => {
  const methodOf = (code, descriptor) => classWith(code, { descriptor }).methods[0];
  const method = methodOf([{ op: "return" }], "(JI)V");
  expect(["D", "[J", "I"].map((type) => addLocal(method, type))).toEqual([3, 5, 6]);
  expect(addLocal({ ...methodOf([{ op: "return" }], "()V"), accessFlags: 0 }, "I")).toBe(1);
  expect(addLocal(methodOf([{ op: "lstore_3" }], "()V"), "I")).toBe(5);
  expect(() => addLocal(methodOf([{ op: "istore", local: 65_533 }], "()V"), "J")).toThrow(
    "no room",
  );
  expect(() => addLocal(method, "int")).toThrow("expected a type");
});
