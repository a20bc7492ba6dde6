import { expect, it } from "vitest";
import { assemble, createMachine, drawScreen, operate, sceneOf } from "../src/index.js";

const start = (source, options) => createMachine(assemble(source), {}, options);
const statuses = (brick) => brick.threads().map(({ name, status }) => `${name} ${status}`);
const stackOf = (brick, thread) => brick.frames(thread).map(({ name, line }) => `${name}:${line}`);

it("shows a subroutine as a frame of the thread that it will return to", () => {
  const brick = start(`.data ubyte caller
    .clump a subcall nap, caller stop none
    .clump b subcall nap, caller stop none
    .clump nap after 1 wait none, 5
    subret caller
    .clump later after 1 stop none`);
  brick.step();
  expect([stackOf(brick, 0), brick.currentThread]).toEqual([["nap:4", "a:2"], 1]);
  expect(statuses(brick)).toEqual(["a ready", "b ready", "later finished"]);
  brick.runUntil(1);
  expect([stackOf(brick, 1), brick.currentThread]).toEqual([["nap:5", "b:3"], 1]);
  expect(statuses(brick)).toEqual(["a waiting", "b waiting", "later finished"]);
});

it("moves a counter only within its clump", () => {
  const brick = start(".clump a wait none, 9 end: stop none .clump b after 1 stop none");
  expect(() => brick.setRegister("pc", brick.labels().get("b"))).toThrow("cannot go to");
  brick.setRegister("pc", brick.labels().get("end"));
  expect([brick.run().status, brick.time]).toEqual(["halted", 0]);
});

it("sets numbers and text, and refuses what does not fit", () => {
  const brick = start(`.data {sbyte small, float real} p  ubyte[] text = "a"  sword[] list = {1}
    ulong size .clump main arrsize size, text stop none`);
  const values = { "p.small": -5, "p.real": 0.5, text: "hello" };
  for (const [name, value] of Object.entries(values)) brick.setVariable(name, value);
  const mistakes = [
    ["p.small", 256, "takes an integer from -128 to 255"],
    ["p.real", "x", "takes a number"],
    ["text", "€", "takes Latin-1 text"],
    ["text", "x".repeat(40_000), "the pool has no room"],
    ["list", 1, "cannot be set"],
  ];
  for (const [name, value, reason] of mistakes)
    expect(() => brick.setVariable(name, value)).toThrow(reason);
  brick.run();
  const shown = Object.fromEntries(brick.variables().map(({ name, value }) => [name, value]));
  expect(shown).toEqual({ ...values, list: "[1]", size: 6 });
});

it("runs an assembly's bytes if they have been patched", () => {
  const programOf = (value) => assemble(`.data slong n = ${value} .clump main stop none`);
  const patched = { ...programOf(1), bytes: programOf(2).bytes };
  expect(createMachine(patched).registers()).toEqual({ v0: 2 });
});

it.each([
  ["sin n, n", "standard", true],
  ["syscall DrawEllipse, n", "standard", true],
  ["syscall DrawEllipse, n", "enhanced", false],
  ["syscall 60, n", "standard", false],
  ["mov n, n", "standard", false],
])("knows whether %s faults on the %s firmware for want of the other", (code, firmware, does) => {
  const [brick, copy] = [1, 2].map(() => start(`.data slong n .clump main ${code}`, { firmware }));
  brick.run();
  copy.restore(brick.snapshot());
  expect(copy.needsEnhancedFirmware(copy.run().fault)).toBe(does);
});

it("has a scene, controls and a drawing", () => {
  const brick = start(`.data {sbyte, {sword, sword}, ulong} dot = {0, {1, 63}} .clump main
    setin 1, 0, Type  setin 0x20, 0, Mode  setin 5, 2, Type  setin 0x80, 2, Mode
    syscall DrawPoint, dot  wait none, 99  stop none`);
  brick.runUntil(5);
  operate(brick, "touch", 1);
  operate(brick, "percent", 40);
  const { sensors } = brick.state();
  expect([sensors[0].value, sensors[2].value]).toEqual([1, 40]);
  expect(sceneOf(brick)).toMatchObject({ kind: "brick", time: 5, pixels: brick.screen() });
  const lines = drawScreen(brick);
  expect([lines[1].slice(0, 4), lines.at(-1)]).toEqual(["│ ▀ ", " 0.005 s   A 0°   B 0°   C 0°"]);
  operate(brick, "exit", 1);
  expect([brick.run().status, brick.time]).toEqual(["halted", 5]);
});

it("shows on each port's control what the program reads there", () => {
  const source = `.data .clump main  setin 13, 0, Type  setin 5, 1, Type  setin 0x80, 1, Mode
    setin 5, 2, Type  setin 0x80, 2, Mode  wait none, 99  stop none`;
  const brick = start(source, { script: [{ time: 2, sensor: 2, raw: 163 }] });
  const controls = () => sceneOf(brick).sensors.map(({ name, value }) => `${name} ${value}`);
  expect(controls()).toEqual(["Touch 0", "Sound 0", "Light 0", "Distance 255"]);
  operate(brick, "percent3", 40);
  brick.runUntil(5);
  operate(brick, "color1", 5);
  operate(brick, "distance4", 30);
  operate(brick, "left", 1);
  expect(controls()).toEqual(["Colour 5", "Light 100", "Light 40", "Distance 30"]);
  expect(brick.state().sensors.map(({ value }) => value)).toEqual([5, 100, 40, 1023]);
  expect(sceneOf(brick).buttons).toEqual(["left"]);
});
