import fc from "fast-check";
import { expect, it } from "vitest";
import { formatWorld, parseWorld } from "../src/index.js";

const TYPED = "; A hall.\nversion: 1\n#### ; top\n#> #\n#### ; bottom\n; The end.\n";

it("writes a room into its text, and keeps the comments", () => {
  const world = {
    walls: [[true], [false], [false], [true]],
    start: { column: 0, row: 1, heading: -90 },
  };
  expect(formatWorld(world, { original: TYPED })).toBe(
    "; A hall.\nversion: 1\n# ; top\nv\n. ; bottom\n#\n; The end.\n",
  );
});

it.each([
  [{ column: 1, row: 1, heading: 45 }, "a multiple of 90"],
  [{ column: 0, row: 0, heading: 0 }, "where no floor is"],
  [{ column: 9, row: 1, heading: 0 }, "where no floor is"],
])("refuses the start %j, which a map cannot show", (start, reason) => {
  expect(() => formatWorld({ ...parseWorld(TYPED), start })).toThrow(reason);
});

it("reads back any room that it has written into any text", () => {
  const rooms = fc.array(fc.array(fc.boolean(), { minLength: 1 }), { minLength: 1 });
  fc.assert(
    fc.property(
      rooms,
      fc.nat(),
      fc.nat(3),
      fc.constantFrom("", TYPED),
      (walls, place, turns, original) => {
        const row = place % walls.length;
        const start = { column: place % walls[row].length, row, heading: 90 * turns };
        walls[row][start.column] = false;
        expect(parseWorld(formatWorld({ walls, start }, { original }))).toEqual({ walls, start });
      },
    ),
  );
});
