import { describe, expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { assemble, createMachine } from "../src/index.js";
import { compiler } from "./nbc.js";

// Unless a test says otherwise, its values are those of each firmware's own interpreter on a PC.

function run(data, code, firmware) {
  const source = `.data\n${data.replaceAll(";", "\n")}\n.clump main\n${code}\nwait none, 5\nstop 1`;
  const brick = createMachine(assemble(source), {}, { firmware });
  const stop = brick.run();
  return { brick, result: stop.fault?.message ?? brick.registers() };
}

const POINTS = "{sword, sword}[] a";

describe.each(["standard", "enhanced"])("aggregates on the %s firmware", (firmware) => {
  it.each([
    [
      "fills structs from arrays, as an initialiser does",
      `${POINTS}; sbyte[] b = {40, 100}; sword[] c = {70, 200, 9}`,
      "arrbuild a, b, c",
      { a: "[[40,100],[70,200]]" },
    ],
    [
      "fills a grid of structs",
      "{sword, sword}[][] a; sbyte[][] b = {{1, 2}, {3, 4}}",
      "arrbuild a, b",
      { a: "[[[1,2],[3,4]]]" },
    ],
    [
      "adds the first field of a struct to every field of an array's structs",
      `${POINTS} = {{1, 2}, {3, 4}}; {sword, sword} b = {10, 20}`,
      "add a, a, b",
      { a: "[[11,12],[13,14]]" },
    ],
    [
      "takes a struct on the left too",
      "sword[] a = {1, 2}; {sword, sword} b = {10, 20}",
      "sub a, b, a",
      { a: "[9,8]" },
    ],
    [
      "adds an array to a struct field by field",
      "{sword x, sword y} a = {1, 2}; sword[] b = {10, 20}",
      "add a, a, b",
      { "a.x": 11, "a.y": 22 },
    ],
    [
      "copies the first fields of a longer struct",
      "{sword x, sword y} a; {sword, sword, sword} b = {1, 2, 3}",
      "mov a, b",
      { "a.x": 1, "a.y": 2 },
    ],
    ["moves no number into an array", "sword[] a = {5, 6}", "mov a, 0", { a: "[5,6]" }],
    ["makes empty rows of a number", "ubyte[][] a", "arrinit a, 0, 2", { a: "[[],[]]" }],
    [
      "keeps the structs that a number cannot fill",
      `${POINTS} = {{1, 2}, {3, 4}}`,
      "arrinit a, 0, 1",
      { a: "[[1,2]]" },
    ],
  ])("%s", (_, data, code, values) => {
    expect(run(data, code, firmware).result).toMatchObject(values);
  });

  it("has zeros where the firmware leaves stray bytes", () => {
    const data = `${POINTS}; sbyte[] b = {1}`;
    expect(run(data, "arrbuild a, b", firmware).result.a).toBe("[[1,0]]");
    expect(run(data, "arrinit a, 7, 1", firmware).result.a).toBe("[[0,0]]");
  });

  it.each([
    ["sword[] a; {sword, sword} b", "mov a, b", "the types sword[] and cluster do not go"],
    ["ubyte[] a; sbyte[] b = {97, 0}", "strcat a, b", "a string is needed, not sbyte[]"],
  ])("faults on %s: %s", (data, code, message) => {
    expect(run(data, code, firmware).result).toContain(message);
  });

  it("reads 0 from a motor that does not exist", () => {
    expect(run("slong a = 7", "getout a, 3, RegP", firmware).result.a).toBe(0);
  });
});

describe("where the firmwares differ", () => {
  const powers = (ports, firmware) => {
    const code = "setout ports, Speed, 60, Mode, 1, RunState, 32, Flags, 3";
    const { brick, result } = run(ports, code, firmware);
    expect(result).toBeTypeOf("object");
    return brick.state().motors.map(({ power }) => power);
  };

  it.each([
    ["ubyte ports = 1", [0, 60, 0], [0, 60, 0]],
    ["ubyte ports = 3", [0, 0, 0], [60, 60, 0]],
    ["ubyte ports = 4", [0, 0, 0], [60, 0, 60]],
    ["ubyte ports = 5", [0, 0, 0], [0, 60, 60]],
    ["ubyte ports = 6", [0, 0, 0], [60, 60, 60]],
    ["ubyte ports = 7", [0, 0, 0], [0, 0, 0]],
    ["sbyte ports = -1", [0, 0, 0], [0, 0, 0]],
    ["ubyte[] ports = {0, 5}", [60, 0, 0], [60, 0, 0]],
  ])("drives the motors of %s", (ports, standard, enhanced) => {
    expect(powers(ports, "standard")).toEqual(standard);
    expect(powers(ports, "enhanced")).toEqual(enhanced);
  });

  it.each([
    ["sword[][] a; sword[][] b = {{1, -2}}", "neg a, b", { a: "[[1,-2]]" }, { a: "[[-1,2]]" }],
    [
      'slong a; uword end; ubyte[] b = "3.14e2x"',
      "stringtonum a, end, b, none, none",
      { a: 314, end: 4 },
      { a: 3, end: 1 },
    ],
    [
      'float a; uword end; ubyte[] b = "3.14e2x"',
      "stringtonum a, end, b, none, none",
      { a: 314, end: 4 },
      { a: 314, end: 6 },
    ],
    [
      'slong a; uword end; ubyte[] b = "16777217"',
      "stringtonum a, end, b, none, none",
      { a: 16777216 },
      { a: 16777217 },
    ],
  ])("runs %s: %s", (data, code, standard, enhanced) => {
    expect(run(data, code, "standard").result).toMatchObject(standard);
    expect(run(data, code, "enhanced").result).toMatchObject(enhanced);
  });

  it("stores a row of structs only on the enhanced firmware", () => {
    const data = "{sword, sword}[][] a = {{{0, 0}}}; {sword, sword}[] b = {{1, 2}}";
    expect(run(data, "replace a, a, 0, b", "standard").result).toContain("File error -1");
    expect(run(data, "replace a, a, 0, b", "enhanced").result.a).toBe("[[[1,2]]]");
  });

  it("rounds each float before it adds them into an integer", () => {
    const data = "slong a; float[] b = {1.5, 1.5, 1.5}";
    expect(run(data, "arrop 0, a, b, none, none", "enhanced").result.a).toBe(6);
  });
});

describeWith(["nbc"], "everyday NXC", () => {
  const { run } = compiler({ firmware: "enhanced", more: "struct step { int power; int ms; };" });

  it("has ports in variables, lists of structs and data modes", () => {
    const body = `byte ports = OUT_AC; OnFwd(ports, 60);
      Put(MotorPower(OUT_A)); Put(MotorPower(OUT_B)); Put(MotorPower(OUT_C));
      step plan[] = {{40, 100}, {70, 200}}; Put(plan[1].power); Put(plan[1].ms);
      step list[]; step s; s.power = 10; ArrayInit(list, s, 2); s.power = 20; list += s;
      Put(list[1].power);
      SetBTDataMode(DATA_MODE_RAW); SetHSDataMode(DATA_MODE_GPS); Wait(10);
      Put(BTDataMode()); Put(HSDataMode()); Put(DisplayContrast());`;
    expect(run(body)).toBe("60 0 60 70 200 30 2 1 90");
  });
});
