import type { RoomScene } from "@vm/catalog";
import type { JSX } from "preact";
import { seconds } from "../parts/format.js";
import type { ViewProps } from "./controls.js";

export default function Room({
  scene: { walls, visited, x, y, heading, collisions, time },
}: ViewProps<RoomScene>): JSX.Element {
  const square = (place: string): string => `M${place}h1v1h-1z`;
  const blocks = walls.flatMap((cells, row) =>
    cells.map((isWall, column) => (isWall ? square(`${column},${row}`) : "")),
  );
  return (
    <>
      <svg
        viewBox={`0 0 ${Math.max(...walls.map(({ length }) => length))} ${walls.length}`}
        role="img"
        aria-label="The robot's room"
      >
        <path d={visited.map(square).join("")} fill="var(--lit)" />
        <path d={blocks.join("")} fill="var(--muted)" />
        <g transform={`translate(${x} ${y}) rotate(${(-heading * 180) / Math.PI})`}>
          <circle r="0.4" fill="var(--accent)" />
          <path d="M-.05-.2L.2 0L-.05.2" fill="none" stroke="var(--on-accent)" stroke-width="0.1" />
        </g>
      </svg>
      <span class="muted small">
        {seconds(time)} · collisions: {collisions}
      </span>
    </>
  );
}
