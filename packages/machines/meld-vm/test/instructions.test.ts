import { describe, expect, it } from "vitest";
import { assemble, OPERATIONS } from "../src/index.js";
import { calling, CALLS, filling, FLOATS, program, RARE, visiting, withItems } from "./programs.js";
import { dumpOf, expectRestoresEverywhere, faultOf, settle, start } from "./running.js";

it.each(RARE)("%s", (_, source, facts) => {
  expect(dumpOf(source)).toBe(`0 ${facts} 1`);
  expectRestoresEverywhere(assemble(source).bytes);
});

it.each(CALLS)("%s gives %s for %j", (name, type, args, result) => {
  expect(dumpOf(calling(name, type, args))).toBe(`0 out(${result}) 1`);
});

it.each(FLOATS)("prints %s as %s", (literal, text) => {
  expect(dumpOf(filling("float", `move ${literal}, r9.0`))).toBe(`0 out(${text}) 1`);
});

it("has every operation of the generic op", () => {
  const operands = { float: "7.5, 2.0", int: "-7, 2", node: "@1, @0", bool: "false, true" };
  const results = OPERATIONS.map((name) => {
    const code = `op ${operands[name.split(".")[0]]}, r9.0, ${name}`;
    return /\((.*)\)/.exec(dumpOf(filling("float", code)))[1];
  });
  expect(results.join(" ")).toBe(
    "1 1 0 0 0 1 0 1 1 0 1 0 1.5 -1 9.5 -5 5.5 -9 15 -14 3.75 -3 1 0 1 1",
  );
});

it("wraps ints at 32 bits", () => {
  const code =
    "op 2147483647, 1, r9.0, int.add / op -2147483648, -1, r9.1, int.div / op 65537, 65537, r9.2, int.mul";
  expect(dumpOf(filling("int, int, int", code))).toBe("0 out(-2147483648, -2147483648, 131073) 1");
});

describe("iter", () => {
  const visited = (...args) =>
    /out\((.*)\)/.exec(dumpOf(visiting(args[0], args[1], args[2]), args[3]))[1];

  it("goes in an order that the seed decides, when random", () => {
    const order = (seed) =>
      JSON.parse(visited([1, 2, 3, 4, 5, 6, 7, 8], ", random", undefined, { seed }));
    expect(order(1)).toEqual(order(1));
    expect(order(1)).not.toEqual(order(2));
    expect(order(1).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    expectRestoresEverywhere(assemble(visiting([1, 2, 3, 4], ", random")).bytes);
  });

  it.each([
    ["nil", "[1]"],
    ["nonnil", "[4,3,2]"],
    ["[7 | any]", "[3,2]"],
    ["[any | nil]", "[4,2]"],
    ["[7 | [8 | nil]]", "[3]"],
  ])("matches %s", (pattern, result) => {
    const items = ["1, []", "2, [7]", "3, [7, 8]", "4, [8]"];
    expect(visited(items, `, .1 = ${pattern}`, "item(int, [int])")).toBe(result);
  });

  it("does not give an inner iter the linear fact that an outer one holds", () => {
    const pairs = `reset.linear after / iter item, r1, done / iter item, r2, skip
      op r5, 1, r5, int.add / next / skip: next / done: end.linear
      after: alloc out, r3 / cons [int], r5, nil, r3.0 / send r3, r3`;
    expect(dumpOf(withItems([1, 1, 2], pairs))).toContain("out([6])");
    expect(dumpOf(withItems([1, 3, 2], pairs, "item(int)"))).toContain("out([9])");
  });

  it("lets code use a matched fact's field as a temporary", () => {
    const code = `iter item, r1, done / move 9, r1.0 / alloc out, r2 / cons [int], r1.0, nil, r2.0
      send r2, r2 / next / done:`;
    expect(dumpOf(withItems([1], code, "item(int)"))).toBe("0 !item(1) out([9]) 1");
    const removing = withItems(
      [1],
      "iter item, r1, done / move 9, r1.0 / remove r1 / next / done:",
    );
    expect(dumpOf(removing)).toBe("0 1");
    expectRestoresEverywhere(assemble(removing).bytes);
  });
});

describe("the host's externals", () => {
  const declaration = ".external 3, shout(string, [node], (int, bool)): [string]";
  const code = `push / push / move 4, stack[1] / move true, stack[0] / make.struct (int, bool), r2
    cons [node], @1, nil, r3 / calle shout, r1, "hey", r3, r2 / move r1, r9.0`;
  const source = filling("[string]", code, declaration);

  it("get and give typed values", () => {
    const shout = (...args) => args.map((arg) => JSON.stringify(arg).replaceAll('"', ""));
    expect(dumpOf(source, {}, { externals: { shout } })).toBe(
      '0 out(["hey","[{node:1}]","{struct:[4,true]}"]) 1',
    );
  });

  it("replace built-ins, and supply the one that reads files", () => {
    const externals = {
      filecountwords: (folder, index) => folder.length + index,
      sigmoid: () => 9,
    };
    expect(dumpOf(calling("filecountwords", "int", ['"ab"', 3]), {}, { externals })).toContain(
      "out(5)",
    );
    expect(dumpOf(calling("sigmoid", "float", ["0.0"]), {}, { externals })).toContain("out(9)");
  });

  it.each([
    [undefined, "the host has no external shout"],
    [() => [1], "the host's shout did not return [string]"],
    [() => JSON.parse("{"), "the host's shout failed: "],
  ])("fault when they are missing or wrong", (shout, message) => {
    expect(faultOf(source, {}, { externals: { shout } })).toMatchObject({
      code: "external",
      message: expect.stringContaining(message),
    });
  });
});

it("runs actions when they are sent, and stores none", () => {
  const actions = [];
  const code = `alloc write-string, r1 / move "né", r1.0 / send r1, r1
    alloc setColor2, r1 / move 5, r1.0 / move @1, r2 / send r1, r2`;
  const { machine, host } = start(program("", code), {}, { event: (fact) => actions.push(fact) });
  expect([settle(machine), host.text()]).toEqual(["0 1", "né\n"]);
  expect(actions[1]).toEqual({
    type: "action",
    time: 0,
    node: 1,
    predicate: "setColor2",
    fields: [5],
    count: 1,
  });
});

it("sorts the dump by bytes", () => {
  const send = (text) => `alloc out, r1 / move "${text}", r1.0 / send r1, r1`;
  const source = program(".predicate out(string) linear", ["😀", "ｚ", "a"].map(send).join(" / "));
  expect(dumpOf(source)).toBe('0 out("a") out("ｚ") out("😀") 1');
});

it.each([
  ["op 1, 0, r1, int.div", "division-by-zero", "an int is divided by zero"],
  ["op 1, 0, r1, int.mod", "division-by-zero", "an int is divided by zero"],
  ["move nil, r1 / head r1, r1", "empty-list", "the list is empty"],
  ["int.add r9, r9, r1", "type", "expected a number, found a fact of out"],
  ["move 1.5, r9.0", "type", "field 0 of out is the number 1.5, which is not of type int"],
  ["move r1.0, r2", "type", "expected a fact in r1, found the number 0"],
  ["move r9.1, r2", "bad-operand", "out has no field 1"],
  ["move.any 1, 2", "bad-operand", "the destination is not a place that can be written"],
  ["move argument[1], r1", "bad-operand", "the program was given no argument 1"],
  ["pop.regs", "stack-underflow", "the stack has 0 cells, but needs 32"],
  [
    "push / move stack[0], pc",
    "type",
    "expected a program counter that was saved just before a call, found the number 0",
  ],
  ["move @2, r1 / send r9, r1", "unknown-node", "there is no node @2"],
  ["call 99, r1", "external", "no external has the number 99"],
  ["call sigmoid, r1", "external", "sigmoid takes 1 argument, but is given 0"],
  ["call randint, r1, 0", "external", "randint needs a positive number, but is given 0"],
])("%s is a fault", (code, kind, message) => {
  const fault = faultOf(filling("int", code));
  expect([fault.code, fault.message]).toEqual([
    kind,
    `${message}, at node @0, in rule0 at 0x${fault.pc.toString(16)}`,
  ]);
});
