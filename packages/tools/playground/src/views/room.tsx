import type { RoomScene } from "@vm/catalog";
import type { JSX } from "preact";
import { seconds } from "../parts/format.js";
import type { ViewProps } from "./controls.js";

const square = (place: string): string => `M${place}h1v1h-1z`;

export const widthOf = (walls: boolean[][]): number =>
  Math.max(...walls.map(({ length }) => length));

export default function Room({ scene }: ViewProps<RoomScene>): JSX.Element {
  const { walls, visited, collisions, time } = scene;
  return (
    <>
      <svg
        viewBox={`0 0 ${widthOf(walls)} ${walls.length}`}
        role="img"
        aria-label="The robot's room"
      >
        <path d={visited.map(square).join("")} fill="var(--lit)" />
        <RoomDrawing {...scene} />
      </svg>
      <span class="muted small">
        {seconds(time)} · collisions: {collisions}
      </span>
    </>
  );
}

export function RoomDrawing({
  walls,
  x,
  y,
  heading,
}: Pick<RoomScene, "walls" | "x" | "y" | "heading">): JSX.Element {
  const columns = Array.from({ length: widthOf(walls) }, (_, column) => column);
  // What lies past the end of a short row is wall too.
  const blocks = walls.flatMap((cells, row) =>
    columns.map((column) => ((cells.at(column) ?? true) ? square(`${column},${row}`) : "")),
  );
  return (
    <>
      <path d={blocks.join("")} fill="var(--muted)" />
      <g transform={`translate(${x} ${y}) rotate(${(-heading * 180) / Math.PI})`}>
        <circle r="0.4" fill="var(--accent)" />
        <path d="M-.05-.2L.2 0L-.05.2" fill="none" stroke="var(--on-accent)" stroke-width="0.1" />
      </g>
    </>
  );
}
