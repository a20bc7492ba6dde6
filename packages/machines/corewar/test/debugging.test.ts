import { Timeline } from "@vm/machine";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { analyze, createMachine, memoryHost, sceneOf } from "../src/index.js";
import { assemblyOf, bomb, example } from "./programs.js";

const [hermit, bomber, swarm] = ["hermit", "bomber", "swarm"].map(example);
const variablesOf = (arena, thread) =>
  Object.fromEntries(arena.variables(0, thread).map(({ name, value }) => [name, value]));

it("places each player's instructions in its own file", () => {
  const arena = createMachine([hermit, bomber, hermit.bytes, hermit]);
  expect(arena.threads().map((thread) => [thread.name, ...arena.frames(thread)])).toEqual([
    ["hermit", { name: "main", pc: 0, file: "hermit.s", line: 4, column: 2 }],
    ["bomber", { name: "main", pc: 1024, file: "bomber.s", line: 4, column: 2 }],
    ["hermit", { name: "main", pc: 2048 }],
    ["hermit", { name: "main", pc: 3072, file: "hermit.s", line: 4, column: 2 }],
  ]);
  arena.setRegister("pc", arena.labels().get("2.bomb") + 5, 1);
  expect(arena.frames(1)).toMatchObject([{ name: "2.bomb", file: "bomber.s", line: 13 }]);
  expect(arena.locate(1024)).toMatchObject({ file: "bomber.s", line: 4 });
  expect(arena.lines()).toEqual(hermit.sourceMap.lines);
  expect([...arena.lines("hermit.s").keys()]).toEqual([0, 7, 14, 19, 3072, 3079, 3086, 3091]);
  expect([arena.lines("bomber.s").get(1024), arena.lines("other.s").size]).toEqual([4, 0]);
});

it("takes a list of source maps, but no more than there are players", () => {
  const sourceMap = [undefined, bomber.sourceMap];
  const arena = createMachine([hermit, bomber.bytes], {}, { sourceMap });
  expect([0, 2048].map((pc) => arena.locate(pc).file)).toEqual(["hermit.s", "bomber.s"]);
  expect(() => createMachine(hermit, {}, { sourceMap })).toThrow(
    "more maps than there are players",
  );
});

it("finds the labels of a line that is wrong, and each definition of one", () => {
  const { symbols } = analyze('.name ""\n.comment ""\na: liev %:a\na: ld :a, r1\n');
  const placesOf = (places) => places.map(({ line, column }) => `${line}:${column}`).join(" ");
  expect(symbols.map((each) => [each.definitions, each.uses].map(placesOf))).toEqual([
    ["3:1 4:1", "3:11 4:8"],
  ]);
});

describe.each(["interpreter", "compiled"])("on the %s engine", (engine) => {
  it("drops what a process waits for when its pc is set", () => {
    const players = [assemblyOf("fork %0 | ld %7, r2 | lfork %0"), assemblyOf("live %0 | fork %0")];
    const arena = createMachine(players, {}, { engine });
    expect(variablesOf(arena, 1)).toEqual({ player: 1, lastLive: 0, operation: "fork", due: 800 });
    arena.setRegister("pc", 3, 1);
    expect(variablesOf(arena, 1)).toEqual({ player: 1, lastLive: 0 });
    // It is cycle 10, in which player 1 has yet to have its turn.
    const r2 = (cycle) => (arena.runToCycle(cycle), [...arena.processes()].at(-1).registers[1]);
    expect([r2(13), r2(14)]).toEqual([0, 7]);
    arena.runToCycle(805);
    expect([arena.processCount, variablesOf(arena, 1).due]).toEqual([2, 1014]);
  });

  it("keeps the operation, but not the operands, when memory is written under a process", () => {
    const arena = createMachine(assemblyOf("ld %7, r2 | fork %0"), {}, { engine });
    arena.writeMemory(4095, hex("ee 01 90 00000009"));
    arena.runToCycle(5);
    expect([arena.registers().r2, arena.memory[4095]]).toEqual([9, 0xee]);
    expect(arena.readMemory(4094, 4)).toEqual(hex("00 ee 01 90"));
  });

  it("finds a process by its id after others have died", () => {
    const arena = createMachine([assemblyOf("end:"), swarm], {}, { engine });
    arena.runToCycle(9000);
    for (const { id } of arena.threads()) arena.setRegister("r16", -id, id);
    const ids = Array.from(arena.processes(), ({ id }) => id);
    expect([ids.length, ids.includes(1)]).toEqual([128, false]);
    expect(Array.from(arena.processes(), ({ registers }) => -registers[15])).toEqual(ids);
    arena.run();
    expect([arena.threads(), arena.frames(), arena.describeRegisters()]).toEqual([[], [], []]);
  });
});

it("refuses a new pc in the middle of a turn", () => {
  const [made, reasons] = [{}, new Set()];
  const event = () => {
    if (made.arena) reasons.add(thrownBy(() => made.arena.setRegister("pc", 0)).message);
  };
  made.arena = createMachine(hermit, { event });
  made.arena.run(5);
  expect([...reasons]).toEqual(["pc cannot be set in the middle of a turn"]);
});

it("shows the current process without listing the others", () => {
  const arena = createMachine(bomb);
  arena.runToCycle(9000);
  const listings = [vi.spyOn(arena, "threads"), vi.spyOn(arena, "processes")];
  arena.setRegister("carry", false);
  expect([arena.depth(), arena.frames().length]).toEqual([1, 1]);
  expect(arena.registers()).toMatchObject({ process: arena.currentThread, carry: false });
  for (const listing of listings) expect(listing).not.toHaveBeenCalled();
});

it("stops soon after its host throws", () => {
  const write = () => {
    throw new Error("full");
  };
  const arena = createMachine(swarm, { write }, { verbose: 4 });
  expect(() => arena.run()).toThrow("full");
  expect(arena.steps).toBeLessThan(5000);
});

it("replays runToCycle with no line or event lost or doubled", () => {
  const END = 1700;
  const players = [bomber, assemblyOf("aff r1")];
  const create = (host) => createMachine(players, host, { verbose: 31, aff: true });
  const listen = (events = []) => ({ ...memoryHost(), events, event: (each) => events.push(each) });
  const expected = listen();
  create(expected).runToCycle(END);

  const count = fc.integer({ min: 1, max: 60 });
  const move = fc.oneof(fc.record({ cycles: fc.nat(900), count }), fc.record({ count }));
  fc.assert(
    fc.property(fc.array(move, { maxLength: 12, size: "max" }), (moves) => {
      const host = listen();
      const timeline = new Timeline(create, host);
      const arena = timeline.machine;
      for (const { cycles, count } of moves) {
        if (cycles === undefined) timeline.back(count);
        else arena.runToCycle(Math.min(arena.cycle + cycles, END - 100), count);
      }
      expect(arena.runToCycle(END)).toEqual({ status: "budget" });
      expect([host.text(), host.events]).toEqual([expected.text(), expected.events]);
    }),
    { numRuns: 40 },
  );
});

it("replays an edit that was made between two cycles", () => {
  const timeline = new Timeline((host) => createMachine([bomber, swarm], host));
  const arena = timeline.machine;
  arena.runToCycle(400);
  arena.setRegister("pc", 0);
  arena.runToCycle(3000);
  const expected = arena.snapshot();
  timeline.back(Infinity);
  arena.runToCycle(3000);
  expectSameBytes(arena.snapshot(), expected);
});

it("gives a scene that later steps leave alone", () => {
  const arena = createMachine([hermit, bomber]);
  const { owners, visited, ...rest } = sceneOf(arena);
  arena.runToCycle(2000);
  expect(rest).toEqual({
    kind: "arena",
    cycle: 25,
    players: [
      { name: "hermit", processCount: 1, isLeading: false },
      { name: "bomber", processCount: 1, isLeading: true },
    ],
  });
  expect([visited.indexOf(1), visited.lastIndexOf(1)]).toEqual([0, 2048]);
  expect(owners).toEqual(createMachine([hermit, bomber]).owners);
  expect(owners).not.toEqual(arena.owners);
});
