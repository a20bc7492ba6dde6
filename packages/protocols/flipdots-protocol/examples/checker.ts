// A FlipApp that draws a checkerboard, whose squares can change size while it runs.
import { readFileSync } from "node:fs";
import { parseDefinition } from "@vm/flipdots-protocol";
import { runFlipApp } from "@vm/flipdots-protocol/node";

await runFlipApp({
  definition: parseDefinition(readFileSync(new URL("checker.yml", import.meta.url))),
  draw(frame, { fieldSize }) {
    const square = (dot: number): number => Math.floor(dot / Math.max(1, Number(fieldSize)));
    frame.fill((x, y) => ((square(x) + square(y)) % 2 === 1 ? "light" : "dark"));
  },
});
