import type { GridScene } from "@vm/catalog";
import type { JSX } from "preact";
import type { ViewProps } from "./controls.js";

const ANGLES = { north: 0, east: 90, south: 180, west: 270 };

export default function Grid({
  scene: { cells, column, row, direction, bag },
}: ViewProps<GridScene>): JSX.Element {
  const [width, height] = [cells[0].length, cells.length];
  const placed = cells.flatMap((line, y) => line.map((cell, x) => ({ ...cell, x, y })));
  const walls = placed.map(
    ({ x, y, hasEastWall, hasSouthWall }) =>
      (hasEastWall ? `M${x + 1} ${y}v1` : "") + (hasSouthWall ? `M${x} ${y + 1}h1` : ""),
  );
  const rules = [
    ...cells.map((_, y) => `M0 ${y}h${width}`),
    ...cells[0].map((_, x) => `M${x} 0v${height}`),
  ];
  return (
    <>
      <svg
        viewBox={`-0.1 -0.1 ${width + 0.2} ${height + 0.2}`}
        role="img"
        aria-label={`Niki at column ${column} and row ${row}, facing ${direction}`}
      >
        <path d={rules.join("")} stroke="var(--line)" stroke-width="0.02" />
        <path
          d={`M0 0h${width}v${height}H0z${walls.join("")}`}
          fill="none"
          stroke="var(--text)"
          stroke-width="0.07"
          stroke-linecap="round"
          stroke-linejoin="round"
        />
        {placed
          .filter(({ balls }) => balls > 0)
          .map(({ x, y, balls }) => (
            <g transform={`translate(${x + 0.5} ${y + 0.5})`}>
              <circle r="0.24" fill="var(--orange)" />
              {balls > 1 && (
                <text y="0.1" font-size="0.28" text-anchor="middle" fill="var(--panel)">
                  {balls}
                </text>
              )}
            </g>
          ))}
        <path
          d="M0-.34L.28.3L0 .14L-.28.3z"
          fill="var(--accent)"
          transform={`translate(${column + 0.5} ${row + 0.5}) rotate(${ANGLES[direction]})`}
        />
      </svg>
      <span class="muted small">Balls carried: {bag}</span>
    </>
  );
}
