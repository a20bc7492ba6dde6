import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { expectResumable, expectStoredSnapshot } from "#testing/machines";
import {
  assemble,
  compile,
  createMachine,
  decode,
  disassemble,
  emptyWorld,
  encode,
  formatWorld,
  parseWorld,
} from "../src/index.js";

const example = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
const start = ({ bytes, sourceMap }, world) =>
  createMachine(bytes, {}, { sourceMap, world: world && parseWorld(world) });
const programs = fc
  .array(fc.oneof(fc.nat(255), fc.constantFrom(0x80, 0x09, 0x11, 2, 3)), { maxLength: 40 })
  .map((bytes) => Uint8Array.from(bytes));
const errorsOf = (action) =>
  thrownBy(action).diagnostics.map(({ location, message }) => `${location.line}: ${message}`);

it("encodes as the specification's tables say", () => {
  const source = `BINE AND\nOR\nBINE NOTA\nbine notb\nSR A, RESET\nSR B 1\nMOV\ndrehe_links\nTAKE\ngib_ab
    PUSH\nRET\nLD A, Front free\nLD B, hat_Vorrat\nLD A, südwärts\nCJMP 0x1234\nJMP 5`;
  expect(assemble(source).bytes).toEqual(
    hex("00 01 02 03 08 0b 10 11 12 13 20 21 44 58 42 9234 09 8005"),
  );
});

it("counts cycles, and shows all nine registers", () => {
  const niki = start(assemble(example("square.niks")));
  expect(niki.run()).toEqual({ status: "halted" });
  expect(niki.registers()).toEqual({
    SP: 0,
    PC: 23,
    BC: 0,
    A: 1,
    B: 0,
    ER: 0,
    DIR: 2,
    COL: 0,
    ROW: 0,
  });
  // Two turns; four sides of 14 cycles; 46 moves of 8; and the last jump.
  expect(niki.cycles).toBe(2 + 4 * 14 + 46 * 8 + 3);
});

it("turns any bytes into a model, into assembly, and back", () => {
  const property = fc.property(programs, (bytes) => {
    expect(encode(decode(bytes))).toEqual(bytes);
    expect(assemble(disassemble(bytes)).bytes).toEqual(bytes);
  });
  fc.assert(property, { numRuns: 300 });
});

it("runs any bytes, and goes on the same from a snapshot", () => {
  const world = parseWorld(example("collect.world"));
  fc.assert(
    fc.property(programs, fc.nat(9), (bytes, cut) =>
      expectResumable(() => createMachine(bytes, {}, { world }), cut, 99),
    ),
  );
});

it("leaves the maze, from a stored snapshot too", () => {
  const niki = expectStoredSnapshot(
    start(compile(example("maze.pas")), example("maze.world")),
    import.meta.url,
    "maze.1",
    100,
  );
  expect(niki.run()).toEqual({ status: "halted" });
  expect(niki.world).toMatchObject({ column: 4, row: 3, bag: 1 });
});

it("collects every ball", () => {
  const niki = start(compile(example("collect.pas")), example("collect.world"));
  expect([niki.run(), niki.world.bag]).toEqual([{ status: "halted" }, 12]);
});

it("compiles any condition to what JavaScript makes of it", () => {
  const leaves = [
    ["north", true],
    ["vorne_frei", false],
    ["rechts_frei", true],
    ["true", true],
    ["false", false],
  ];
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...leaves),
      tie("formula").map(([text, value]) => [`not ${text}`, !value]),
      fc
        .tuple(tie("formula"), tie("formula"), tie("formula"))
        .map(([a, b, c]) => [`(${a[0]} or ${b[0]} and ${c[0]})`, a[1] || (b[1] && c[1])]),
      fc
        .tuple(tie("formula"), tie("formula"))
        .map(([a, b]) => [`(${a[0]} and ${b[0]})`, a[1] && b[1]]),
    ),
  }));
  const property = fc.property(formula, ([text, value]) => {
    const niki = start(compile(`begin if ${text} then left else begin left; left end end.`));
    niki.run();
    expect(niki.world.direction).toBe(value ? "west" : "south");
  });
  fc.assert(property, { numRuns: 300 });
});

it("recurses, and keeps a nested procedure to itself", () => {
  const source = `procedure there_and_back;
      procedure round; begin left; left end;
    begin if front_free then begin move; there_and_back; move end else round end;
    begin left; left; there_and_back end.`;
  const niki = start(compile(source));
  expect([niki.run().status, niki.world.row, niki.actions]).toEqual(["halted", 0, 22]);
  expect(() => compile(source.replace("there_and_back end.", "round end."))).toThrow(
    'unknown procedure "round"',
  );
});

it.each([
  ["begin\n\nvor end.", 1, "line 3 (MOV): Niki walks north into a wall, at column 0 and row 0"],
  ["begin nimm_auf end.", 2, "there is no ball to take"],
  ["begin gib_ab end.", 3, "Niki has no ball to drop"],
  ["procedure p; begin p end; begin p end.", 0, "more than 4096 calls"],
])("%j is a fault", (source, ER, message) => {
  const niki = start(compile(source));
  expect(niki.run().fault.message).toContain(message);
  expect(niki.registers().ER).toBe(ER);
});

it("reports every error of a program", () => {
  const source =
    "begin\nvorr;\nif vorne_fre then vor;\nvor vor;\nif north then vor; else vor;\nwhile north vor;\n“vor”\nend.";
  expect(errorsOf(() => compile(source))).toEqual([
    '2: unknown procedure "vorr"; did you mean "vor"?',
    '3: unknown sensor "vorne_fre"; did you mean "vorne_frei"?',
    '4: a ";" is missing before this',
    '5: no ";" may come before "else"',
    '6: expected "do", found "vor"',
    "7: expected a statement, found a curly quote (U+201C)",
  ]);
  expect(errorsOf(() => compile("begin { vor end."))).toEqual(["1: the comment is not closed"]);
});

it("reads back any world that it draws", () => {
  const cell = fc.tuple(fc.constantFrom(0, 0, 1, 7, 12345), fc.boolean(), fc.boolean());
  const property = fc.property(
    fc.array(cell, { minLength: 6, maxLength: 6 }),
    fc.nat(2),
    fc.constantFrom("west", "south"),
    (cells, column, direction) => {
      const world = { ...emptyWorld(3, 2), column, direction, bag: 4 };
      world.cells.flat().forEach((each, at) => {
        Object.assign(each, {
          balls: cells[at][0],
          hasEastWall: cells[at][1] && at % 3 < 2,
          hasSouthWall: cells[at][2] && at < 3,
        });
      });
      expect(parseWorld(formatWorld(world))).toEqual(world);
    },
  );
  fc.assert(property);
});

it("says what is wrong with a world", () => {
  expect(errorsOf(() => parseWorld("+---+---+\n| ^  | v|\n+---+---+\nbags: 1"))).toEqual([
    "2: this is not below a + of the top line",
    "2: Niki is in the world already",
    '4: unknown setting "bags"; did you mean "bag"?',
  ]);
  expect(() => parseWorld("+–––+\n|   |\n+---+")).toThrow("a typographic dash");
  expect(() => parseWorld("")).toThrow("the world is empty");
});

it("returns after the next jump, however far away that is", () => {
  const pushes = Array(30_000).fill({ op: "PUSH" });
  const code = [...pushes, { op: "CJMP", target: 0 }];
  const machine = createMachine({ code }, {}, { maxCallDepth: 30_000 });
  machine.run(30_000);
  expect(machine.state().stack).toEqual(Array(30_000).fill(30_002));
});
