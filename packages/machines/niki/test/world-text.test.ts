import fc from "fast-check";
import { expect, it } from "vitest";
import { emptyWorld, formatWorld, parseWorld, WORLD_LIMITS } from "../src/index.js";

const TYPED = `# A hall.\r
version: 1\r
+---+---+  # top\r
| >   o |  ; the row\r
# between\r
+   +   +\r
|       |\r
+---+---+ # bottom\r
  Bag : 2 # two\r
# The end.`;

it("writes a world into its text, and keeps the comments and settings", () => {
  expect(formatWorld({ ...emptyWorld(1, 1), bag: 7 }, { original: TYPED })).toBe(`# A hall.
version: 1
+---+  # top
| ^ |  ; the row
# between
+---+
# bottom
  Bag : 7 # two
# The end.
`);
});

it("can be handed to `map`, which passes an index too", () => {
  const drawn = "+---+\n| ^ |\n+---+\nbag: 0\n";
  expect([emptyWorld(1, 1), emptyWorld(1, 1)].map(formatWorld)).toEqual([drawn, drawn]);
});

it("adds a bag only when it holds a ball", () => {
  const written = [0, 3].map((bag) =>
    formatWorld({ ...emptyWorld(1, 1), bag }, { original: "# bag: 9" }),
  );
  const drawn = "# bag: 9\n+---+\n| ^ |\n+---+\n";
  expect(written).toEqual([drawn, `${drawn}bag: 3\n`]);
});

it("reads back any world that it has written into any text", () => {
  const balls = fc.oneof(fc.nat(2), fc.nat(WORLD_LIMITS.balls));
  const side = fc.integer({ min: 1, max: 5 });
  const worlds = fc.tuple(side, side).chain(([width, height]) => {
    const wall = (isInside) => (isInside ? fc.boolean() : fc.constant(false));
    const cell = (x, y) =>
      fc.record({ balls, hasEastWall: wall(x < width - 1), hasSouthWall: wall(y < height - 1) });
    const rows = emptyWorld(width, height).cells.map((row, y) =>
      fc.tuple(...row.map((_, x) => cell(x, y))),
    );
    const direction = fc.constantFrom("north", "west", "south", "east");
    const [column, row] = [fc.nat(width - 1), fc.nat(height - 1)];
    return fc.record({ cells: fc.tuple(...rows), column, row, direction, bag: balls });
  });
  fc.assert(
    fc.property(worlds, fc.constantFrom("", "bag: 1\nbag: 2", TYPED), (world, original) => {
      expect(parseWorld(formatWorld(world, { original }))).toEqual(world);
    }),
  );
});
