import { Source } from "@vm/asm";
import { SYSTEMS } from "@vm/catalog";
import { loadWorlds } from "@vm/catalog/editing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gridKind } from "../src/world/grid.js";
import { roomKind } from "../src/world/room.js";

const grid = gridKind(await loadWorlds({ id: "niki" }));
const room = roomKind(await loadWorlds({ id: "robot-cpu" }));
const GRID = "+---+---+---+\n| >         |\n+   +   +   +\n|           |\n+---+---+---+\n";
const ROOM = "#####\n#>..#\n#...#\n#####\n";

function stroke(kind, world, name, [first, ...others]) {
  const begun = kind.tools
    .find((tool) => tool.name === name)
    .begin(world, { x: first[0], y: first[1] });
  for (const [x, y] of others) begun.move({ x, y });
  begun.end?.();
}

function edited(kind, text, edit) {
  const world = kind.read(new Source(text));
  edit(world);
  return kind.write(world, text).trimEnd().split("\n");
}

const drawn = (kind, text, name, ...points) =>
  edited(kind, text, (world) => stroke(kind, world, name, points));

it("has an editor for each system that takes a world", async () => {
  for (const system of SYSTEMS) {
    const takesWorld = system.options.some(({ name }) => name === "world");
    expect((await loadWorlds(system)) !== undefined, system.id).toBe(takesWorld);
  }
});

describe("Niki's grid", () => {
  it("puts a wall on the edge that is nearest to a click", () => {
    expect(drawn(grid, GRID, "Wall", [0.9, 0.4])[1]).toBe("| > |       |");
    expect(drawn(grid, GRID, "Wall", [1.4, 1.2])[2]).toBe("+   +---+   +");
  });

  it("draws one straight wall for a quick and shaky drag, and takes it away the same way", () => {
    const points = [
      [0.1, 1.1],
      [1.2, 0.6],
      [1.6, 1.4],
      [9, 1],
    ];
    const walled = drawn(grid, GRID, "Wall", ...points);
    expect(walled.slice(1, 4)).toEqual(["| >         |", "+---+---+---+", "|           |"]);
    expect(`${drawn(grid, walled.join("\n"), "Wall", ...points).join("\n")}\n`).toBe(GRID);
  });

  it("gives each square of a drag one ball, though the drag comes back", () => {
    expect(drawn(grid, GRID, "Add ball", [0.5, 1.5], [2.5, 1.5], [0.5, 1.5])[3]).toBe(
      "| o   o   o |",
    );
  });

  it("turns Niki on a click, but not on a drag that comes back", () => {
    expect(drawn(grid, GRID, "Niki", [0.5, 0.5])[1]).toBe("| v         |");
    expect(drawn(grid, GRID, "Niki", [0.5, 0.5], [2, 1], [0.5, 0.5])[1]).toBe("| >         |");
  });
});

describe("the robot's room", () => {
  it("builds no wall on the robot, and puts the robot in no wall", () => {
    expect(drawn(room, ROOM, "Wall", [3.5, 1.5], [1.5, 1.5])[1]).toBe("#>###");
    expect(drawn(room, ROOM, "Robot", [2.5, 1.5], [3.5, 1.5], [4.5, 1.5])[1]).toBe("#..>#");
  });

  it("moves its outer wall when its size changes", () => {
    const sized = (width, height) =>
      edited(room, ROOM, (world) => room.resize(world, { width, height }));
    expect(sized(6, 5)).toEqual(["######", "#>...#", "#....#", "#....#", "######"]);
    expect(sized(3, 3)).toEqual(["###", "#>#", "###"]);
  });

  it("shows the end of a short row as the wall that it is", () => {
    expect(edited(room, "...\n>\n", () => undefined)).toEqual(["...", ">##"]);
  });
});

it.each([
  ["grid", grid],
  ["room", room],
])("keeps a %s readable through any edits", (_, kind) => {
  const coordinate = fc.double({ min: -3, max: 25, noNaN: true });
  const side = fc.integer({ min: 1, max: 8 });
  const edit = fc.oneof(
    fc.record({
      tool: fc.constantFrom(...kind.tools),
      points: fc.array(fc.tuple(coordinate, coordinate), { minLength: 1 }),
    }),
    fc.record({ size: fc.record({ width: side, height: side }) }),
    fc.constant({}),
  );
  fc.assert(
    fc.property(fc.array(edit), (edits) => {
      let text = "";
      for (const { tool, points, size } of edits) {
        const world = kind.read(new Source(text));
        if (tool) stroke(kind, world, tool.name, points);
        else if (size) kind.resize(world, size);
        else kind.clear(world);
        text = kind.write(world, text);
        expect(kind.read(new Source(text))).toEqual(world);
        if (size) expect(kind.sizeOf(world)).toEqual(size);
      }
    }),
  );
});
