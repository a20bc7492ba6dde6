import { expect, it } from "vitest";
import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

const { analyze, assemble, createMachine, emptyWorld } = library;

const source = `program walk;
procedure Corner;
  procedure turn; begin drehe_links end;
begin
  turn; turn;
  turn
end;
begin
  while true do begin
    corner;
    while vorne_frei do vor
  end
end.`;

describeContract({
  library,
  source,
  symbol: "corner",
  faulty: { source: "begin\n  vor\nend.", line: 2 },
  options: { world: emptyWorld(4, 3) },
  depth: 3,
});

it("refuses a world in the host's place", () => {
  expect(() => createMachine(assemble(source), { world: emptyWorld() })).toThrow(
    '"world" is an option, which goes after the host',
  );
});

it("names each open call, and the line that made it", () => {
  const machine = createMachine(assemble(source));
  machine.breakpoints.add(machine.labels().get("corner.turn"));
  machine.run();
  expect(machine.frames().map(({ name, line }) => [name, line])).toEqual([
    ["corner.turn", 3],
    ["corner", 5],
    ["main", 10],
  ]);
});

it("tells Pascal from assembly, unless it is told", () => {
  expect(assemble("begin: LEFT\nJMP begin").model.code).toHaveLength(3);
  expect(() => assemble("begin vor end.", { language: "assembly" })).toThrow("unknown instruction");
  expect(
    analyze(source).symbols.map(({ name, scope, uses }) => [name, scope, uses.length]),
  ).toEqual([
    ["corner", undefined, 1],
    ["turn", "corner", 3],
  ]);
});
