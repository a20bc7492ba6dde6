import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { createMachine, decode, memoryHost } from "../src/index.js";
import { champion, example } from "./programs.js";

function play(text, cycle, options, event) {
  const host = { ...memoryHost(), event };
  const arena = createMachine([champion(text)], host, options);
  const stop = arena.runToCycle(cycle);
  return {
    arena,
    stop,
    process: [...arena.processes()].at(-1),
    lines: host.text().split("\n").slice(2, -1),
  };
}

it.each([
  ["02 00", 5, 2],
  ["02 ff", 5, 6],
  ["02 90 00000001 11", 5, 7],
  ["ff", 1, 1],
])("skips %s in %d cycles by %d bytes", (bytes, cycles, size) => {
  const { process } = play(`.bytes x"${bytes}" | fork %0`, cycles);
  expect([process.pc, process.registers[0]]).toEqual([size, -1]);
});

it("reads two bytes for lld, or four by option", () => {
  const text = 'lld :data, r2 | data: .bytes x"80 01 00 02"';
  expect([2, 4].map((lldSize) => play(text, 10, { lldSize }).process.registers[1])).toEqual([
    -32767, -0x7ffefffe,
  ]);
});

it("prints each class of event", () => {
  const text =
    "live %-1 | ld %65, r2 | aff r2 | sti r2, %-600, %0 | ldi 3, %2, r3 | zjmp %-5 | lfork %-4000";
  expect(play(text, 1087, { verbose: 4 + 1, aff: true }).lines).toEqual([
    "P    1 | live -1",
    "Player 1 (a) is said to be alive",
    "P    1 | ld 65 r2",
    "Aff: A",
    "P    1 | sti r2 -600 0",
    "       | -> store to -600 + 0 = -600 (with pc and mod -73)",
    "P    1 | ldi 50332163 2 r3",
    "       | -> load from 50332163 + 2 = 50332165 (with pc and mod 27)",
    "P    1 | zjmp -5 FAILED",
    "P    1 | lfork -4000 (-3968)",
  ]);
  expect(play("aff r1", 2, { verbose: 16 + 2 }).lines).toEqual([
    "It is now cycle 1",
    "It is now cycle 2",
    "ADV 3 (0x0000 -> 0x0003) 10 40 01 ",
  ]);
  expect(play("end:", Infinity, { verbose: 8 }).lines).toEqual([
    "Process 1 hasn't lived for 1536 cycles (CTD 1536)",
    'Contestant 1, "a", has won !',
  ]);
});

it("dumps only a game that is still on", () => {
  const { lines } = play("aff r1", Infinity, { dump: 0 });
  expect([lines.length, lines[0]]).toEqual([64, `0x0000 : 10 40 01 ${"00 ".repeat(61)}`]);
  expect([1535, 1536].map((dump) => play("aff r1", Infinity, { dump }).lines.length)).toEqual([
    64, 1,
  ]);
});

// The parent's ld ends in cycle 812 and its aff is read in 813. The child is newer, and goes first.
it.each([
  [7, 0],
  [8, 0],
  [9, 1],
])(
  "reads an opcode in its own turn: wiped after %d idle cycles, it runs %d times",
  (idle, count) => {
    const padding = (size) => `.bytes x"${"00".repeat(size)}"`;
    const text = `fork %:child | ${padding(7)} | ld %0, r2 | .bytes x"10 40 01" | fork %0 | child: ${padding(idle)} | st r2, ${-idle - 9}`;
    const events = [];
    play(text, 830, {}, (event) => events.push(event));
    expect(events.filter(({ type }) => type === "aff")).toHaveLength(count);
  },
);

it("shows who owns each byte", () => {
  const arena = createMachine([champion("st r1, -2"), champion("aff r1")]);
  arena.runToCycle(5);
  expect([4093, 4094, 1, 2048, 2051].map((address) => arena.owners[address])).toEqual([
    0, 1, 1, 2, 0,
  ]);
});

it("stops a fork bomb at the limit, and refuses what is too large", () => {
  const { stop, arena } = play("ld %0, r2 | a: live %0 | fork %:a | zjmp %:a", Infinity, {
    maxProcesses: 5000,
  });
  expect([stop.fault.code, arena.processCount]).toEqual(["process-limit", 5000]);
  expect(() => play("live %1 | ".repeat(137), 1)).toThrow(
    "it has 685 bytes, and an arena takes 682",
  );
});

it("plays the same game under any budgets, through snapshots", () => {
  const noise = fc.array(
    fc.oneof(fc.integer({ min: 1, max: 16 }), fc.constantFrom(0, 0x54, 0x68, 0x70, 0x90, 0xff)),
    { maxLength: 200, size: "max" },
  );
  fc.assert(
    fc.property(noise, fc.array(fc.nat(3000), { maxLength: 5 }), (code, budgets) => {
      const players = [
        { name: "", comment: "", code: [{ data: Uint8Array.from(code) }] },
        example("swarm"),
        example("bomber"),
      ];
      const start = () => createMachine(players, {}, { dump: 9000 });
      const straight = start();
      straight.run();
      let arena = start();
      for (const budget of budgets) {
        const before = arena.steps;
        if (arena.run(budget).status === "budget") expect(arena.steps).toBe(before + budget);
        const snapshot = arena.snapshot();
        (arena = start()).restore(snapshot);
      }
      arena.run();
      expectSameBytes(arena.snapshot(), straight.snapshot());
    }),
    { numRuns: 60 },
  );
});

it("restores a stored snapshot of version 1", () => {
  const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
  const [arena, straight] = [0, 1].map(() => createMachine([decode(stored("bomber.cor"))]));
  arena.restore(stored("bomber.1.snapshot"));
  expect([arena.steps, arena.processCount]).toEqual([100, 2]);
  expect([arena.run(), arena.state()]).toEqual([straight.run(), straight.state()]);
});

describeWith(["VM_CORPUS"], "the school's arena", () => {
  const read = (name) => readFileSync(corpusPath("corewar", name));

  const battles = ["battles.json", "battles-lld.json"].flatMap((name) => JSON.parse(read(name)));

  it.each(
    ["interpreter", "compiled"].flatMap((engine) =>
      battles.map((battle) => ({ ...battle, engine })),
    ),
  )("plays $players as the $engine engine does", ({ engine, ...battle }) => {
    const arena = createMachine(
      battle.players.map((name) => decode(read(name))),
      {},
      { engine },
    );
    for (const [cycle, hash] of Object.entries(battle.dumps)) {
      arena.runToCycle(Number(cycle));
      expect(createHash("sha256").update(arena.memory).digest("hex"), `cycle ${cycle}`).toBe(hash);
    }
    expect(arena.run()).toEqual({ status: "halted" });
    expect(arena.state()).toMatchObject({
      winner: battle.winner,
      cycle: battle.endCycle,
      processesCreated: battle.processes,
    });
  });
});
