import { readFileSync } from "node:fs";
import { Timeline } from "@vm/machine";
import { expect, it } from "vitest";
import { describeContract } from "#testing/machine-contract";
import { expectStoredSnapshot } from "#testing/machines";
import * as library from "../src/index.js";

const { assemble, createMachine, parseWorld, sceneOf } = library;

const source = `top:  rspeed $30,$25
      jal RF,look
      st R2,ahead
      jmp top
look: jal RE,read
      jmp *RF
read: rsens
      jmp *RE
ahead: .long 0`;

describeContract({
  library,
  source,
  symbol: "look",
  faulty: { source: "ld R1,$-8\nst R2,4[R1]", line: 2 },
  options: { world: parseWorld() },
  steps: 120,
  depth: 3,
  memory: assemble(source).sourceMap.labels.get("ahead"),
});

it("asks a robot that cannot be saved once for each reading, whatever throws or is replayed", () => {
  const calls = [];
  const robot = {
    drive: () => calls.push("drive"),
    sense: () => (calls.push("sense") === 4 ? JSON.parse("{") : [0, 0, calls.length]),
  };
  const timeline = new Timeline((host) => createMachine(assemble(source), host), { robot });
  expect(() => timeline.forward(16)).toThrow(SyntaxError);
  timeline.forward(16 - timeline.machine.steps);
  timeline.back(Infinity);
  timeline.forward(16);
  expect(timeline.machine.registers().R2).toBe(5);
  expect(calls).toEqual(["drive", "sense", "drive", "sense", "sense"]);
});

it("takes no promise for a reading", () => {
  const machine = createMachine(assemble("rsens"), { robot: { sense: async () => [1] } });
  expect(() => machine.run()).toThrow("robot.sense returned a promise");
  expect(machine.steps).toBe(0);
});

it("restores a stored snapshot with its open call", () => {
  const program = assemble(readFileSync(new URL("../examples/avoid.s", import.meta.url)));
  const machine = createMachine(program, {}, { world: parseWorld() });
  expectStoredSnapshot(machine, import.meta.url, "avoid.2", 116);
  expect(machine.frames().map(({ name }) => name)).toEqual(["look", "drive"]);
  expect(sceneOf(machine)).toMatchObject({ kind: "room", time: 1000, x: 5 });
});
