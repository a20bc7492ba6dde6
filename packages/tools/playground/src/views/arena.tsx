import type { ArenaScene } from "@vm/catalog";
import type { JSX } from "preact";
import type { ViewProps } from "./controls.js";
import { Pixels } from "./pixels.js";

const COLOURS = ["#8884", "#35a45a", "#4b82e8", "#e25548", "#1fb3c1"];
const COLUMNS = 96;
const CELL = 7;

export default function Arena({
  scene: { owners, visited, cycle, players },
}: ViewProps<ArenaScene>): JSX.Element {
  const paint = (context: CanvasRenderingContext2D): void => {
    const ink = getComputedStyle(context.canvas).color;
    owners.forEach((owner, at) => {
      const [x, y] = [(at % COLUMNS) * CELL, Math.floor(at / COLUMNS) * CELL];
      context.fillStyle = COLOURS[owner];
      context.fillRect(x, y, CELL - 1, CELL - 1);
      context.fillStyle = ink;
      if (visited[at]) context.fillRect(x + 1, y + 1, CELL - 3, CELL - 3);
    });
  };
  return (
    <>
      <Pixels
        class="arena"
        label="The arena's memory"
        width={COLUMNS * CELL}
        height={Math.ceil(owners.length / COLUMNS) * CELL}
        paint={paint}
      />
      <div class="row small" style={{ gap: "0 18px" }}>
        {players.map(({ name, processCount, isLeading }, at) => (
          <span>
            <span class="swatch" style={{ background: COLOURS[at + 1] }} />
            {name}{" "}
            <span class="muted">
              {processCount} running{isLeading && ", leads"}
            </span>
          </span>
        ))}
        <span class="muted">cycle {cycle}</span>
      </div>
    </>
  );
}
