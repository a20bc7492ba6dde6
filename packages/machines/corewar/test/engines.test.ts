import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { Processes } from "../src/arena/processes.js";
import { Kind, OPERAND_KINDS, OPERATIONS } from "../src/operations.js";
import { createMachine } from "../src/index.js";
import { bomb, champion, example } from "./programs.js";

const swarm = example("swarm").model;

afterEach(() => vi.unstubAllGlobals());

const short = fc.oneof(fc.integer({ min: -24, max: 24 }), fc.integer({ min: -32768, max: 32767 }));
const values = (kind, { directSize }) => {
  if (kind === Kind.Register) return fc.constantFrom(1, 1, 2, 2, 3, 3, 16, 16, 0, 17);
  return kind === Kind.Direct && directSize === 4
    ? fc.oneof(fc.integer({ min: -5, max: 1 }), fc.integer())
    : short;
};
const instruction = fc.constantFrom(...OPERATIONS).chain((operation) => {
  const operands = operation.operands.map((allowed) =>
    fc.oneof(
      ...[Kind.Register, Kind.Direct, Kind.Indirect]
        .filter((kind) => allowed & (1 << kind))
        .map((kind) =>
          values(kind, operation).map((value) => ({ kind: OPERAND_KINDS[kind], value })),
        ),
    ),
  );
  return fc.record({ op: fc.constant(operation.name), operands: fc.tuple(...operands) });
});
const noise = fc
  .tuple(fc.nat(17), fc.uint8Array({ maxLength: 4 }))
  .map(([opcode, rest]) => ({ data: Uint8Array.of(opcode, ...rest) }));
/** Some start as a crowd that marches in step, and some at the end of memory. */
const openings = ["live %-2", "live %-1 | fork %3 | fork %3 | live %-3 | fork %3", "lfork %-3"];
const player = fc
  .tuple(
    fc.constantFrom(...openings),
    fc.array(fc.oneof({ arbitrary: instruction, weight: 6 }, noise), {
      maxLength: 50,
      size: "max",
    }),
  )
  .map(([opening, code]) => ({
    name: "",
    comment: "",
    code: [...champion(opening).code, ...code],
  }));

it("gives the same game on both engines, at every stop", () => {
  const players = fc.array(
    fc.oneof({ arbitrary: player, weight: 4 }, fc.constantFrom(swarm, bomb)),
    { minLength: 1, maxLength: 4 },
  );
  const options = fc.record({
    lldSize: fc.constantFrom(2, 4),
    maxProcesses: fc.integer({ min: 4, max: 2500 }),
  });
  const legs = fc.array(fc.tuple(fc.nat(3000), fc.oneof(fc.nat(100), fc.nat(50_000))));
  const breakpoints = fc.oneof(fc.constant([]), fc.array(fc.nat(40)));
  fc.assert(
    fc.property(players, options, legs, breakpoints, (players, options, legs, breakpoints) => {
      const [interpreted, compiled] = ["interpreter", "compiled"].map((engine) =>
        createMachine(players, {}, { ...options, engine }),
      );
      for (const [cycles, budget] of [...legs, [Infinity, 300_000]]) {
        const end = interpreted.cycle + cycles;
        for (const arena of [interpreted, compiled]) {
          arena.breakpoints.clear();
          if (cycles % 2 === 0) for (const address of breakpoints) arena.breakpoints.add(address);
        }
        expect(compiled.runToCycle(end, budget)).toEqual(interpreted.runToCycle(end, budget));
        expectSameBytes(compiled.snapshot(), interpreted.snapshot());
      }
    }),
    { numRuns: 200 },
  );
});

function countInstances(Memory = WebAssembly.Memory) {
  const { Module, Instance } = WebAssembly;
  const instantiate = vi.fn(function (...parameters) {
    return new Instance(...parameters);
  });
  vi.stubGlobal("WebAssembly", { Module, Memory, Instance: instantiate });
  return instantiate;
}

it.each([
  [{}, Infinity, 1],
  [{}, 10, 0],
  [{ engine: "compiled" }, 10, 1],
  [{ engine: "compiled" }, 1, 0],
  [{ engine: "interpreter" }, Infinity, 0],
  [{ engine: "compiled", event() {} }, Infinity, 0],
])("with %j and a budget of %d compiles %d times", ({ event, ...options }, budget, times) => {
  const instantiate = countInstances();
  createMachine([champion("live %-1")], { event }, options).run(budget);
  expect(instantiate).toHaveBeenCalledTimes(times);
});

it("compiles once for any breakpoints, and not again after a restore", () => {
  const instantiate = countInstances();
  const arena = createMachine(swarm);
  const start = arena.snapshot();
  for (const address of [100, 200]) {
    arena.restore(start);
    arena.breakpoints.add(address);
    expect(arena.run().status).toBe("halted");
  }
  expect(instantiate).toHaveBeenCalledTimes(1);
});

it("asks only once for a memory that it cannot have", () => {
  const Memory = vi.fn(function () {
    throw new RangeError("could not allocate memory");
  });
  countInstances(Memory);
  const arena = createMachine(swarm);
  const start = arena.snapshot();
  arena.run(5000);
  arena.restore(start);
  arena.breakpoints.add(100);
  expect(arena.run().status).toBe("halted");
  expect(Memory).toHaveBeenCalledTimes(1);
});

it("plays a crowded game where there is no WebAssembly", () => {
  const play = () => {
    const arena = createMachine([bomb], {}, { maxProcesses: 20_000 });
    expect(arena.run().fault.code).toBe("process-limit");
    return arena.snapshot();
  };
  const compiled = play();
  vi.stubGlobal("WebAssembly", undefined);
  expectSameBytes(play(), compiled);
});

it("keeps what a viewer holds valid as the processes outgrow their table", () => {
  const arena = createMachine([bomb, champion("live %1 | fork %3 | st r1, 100")]);
  const { memory, owners } = arena;
  const [{ registers }] = arena.processes();
  arena.runToCycle(12_000);
  expect(arena.processCount).toBeGreaterThan(4096);
  expect([memory[2048 + 8 + 103], owners[2048 + 8 + 103], registers[0]]).toEqual([0xfe, 2, -2]);
});

it.each(["interpreter", "compiled"])(
  "reads what it wrote across the end of memory: %s",
  (engine) => {
    const text = "ld %305419896, r2 | st r2, -9 | ld -14, r3 | ld -20, r4 | fork %0";
    const arena = createMachine([champion(text)], {}, { engine });
    arena.runToCycle(20);
    const [{ registers }] = arena.processes();
    expect([...registers.subarray(2, 4)]).toEqual([0x12345678, 0x00123456]);
  },
);

it("refuses an engine that does not exist", () => {
  expect(() => createMachine([bomb], {}, { engine: "fast" })).toThrow('but is "fast"');
});

it("takes 94 bytes for each process that it has room for", () => {
  const table = new Processes(1_000_000);
  table.reserve(1_000_000);
  expect(table.storage.buffer.byteLength / 1_000_000).toBeCloseTo(94, 0);
});
