import type { GridScene } from "@vm/catalog";
import type { JSX } from "preact";
import type { ViewProps } from "./controls.js";

const ANGLES = { north: 0, east: 90, south: 180, west: 270 };

export default function Grid({ scene }: ViewProps<GridScene>): JSX.Element {
  const { cells, column, row, direction, bag } = scene;
  return (
    <>
      <svg
        viewBox={`-0.1 -0.1 ${cells[0].length + 0.2} ${cells.length + 0.2}`}
        role="img"
        aria-label={`Niki at column ${column} and row ${row}, facing ${direction}`}
      >
        <GridDrawing {...scene} />
      </svg>
      <span class="muted small">Balls carried: {bag}</span>
    </>
  );
}

/** The lines of a grid whose squares have a side of 1. */
export function Rules({ width, height }: { width: number; height: number }): JSX.Element {
  const across = Array.from({ length: height }, (_, y) => `M0 ${y}h${width}`);
  const down = Array.from({ length: width }, (_, x) => `M${x} 0v${height}`);
  return <path d={[...across, ...down].join("")} stroke="var(--line)" stroke-width="0.03" />;
}

export function GridDrawing({
  cells,
  column,
  row,
  direction,
}: Omit<GridScene, "kind">): JSX.Element {
  const [width, height] = [cells[0].length, cells.length];
  let walls = `M0 0h${width}v${height}H0z`;
  const heaps: JSX.Element[] = [];
  cells.forEach((line, y) =>
    line.forEach(({ balls, hasEastWall, hasSouthWall }, x) => {
      if (hasEastWall) walls += `M${x + 1} ${y}v1`;
      if (hasSouthWall) walls += `M${x} ${y + 1}h1`;
      if (balls === 0) return;
      const isUnderNiki = x === column && y === row;
      heaps.push(<Heap key={y * width + x} {...{ x, y, balls, isUnderNiki }} />);
    }),
  );
  return (
    <>
      <Rules {...{ width, height }} />
      <path
        d={walls}
        fill="none"
        stroke="var(--text)"
        stroke-width="0.07"
        stroke-linecap="round"
        stroke-linejoin="round"
      />
      {/* In a large world a wall would be thinner than a pixel. */}
      <path d={walls} fill="none" stroke="var(--text)" vector-effect="non-scaling-stroke" />
      <path
        d="M0-.34L.28.3L0 .14L-.28.3z"
        fill="var(--accent)"
        transform={`translate(${column + 0.5} ${row + 0.5}) rotate(${ANGLES[direction]})`}
      />
      {heaps}
    </>
  );
}

/** The balls of one square. They move to its corner when Niki stands there. */
function Heap(props: { x: number; y: number; balls: number; isUnderNiki: boolean }): JSX.Element {
  const { x, y, balls, isUnderNiki } = props;
  const [inset, scale] = isUnderNiki ? [0.76, 0.7] : [0.5, 1];
  const fontSize = Math.min(0.34, 0.76 / String(balls).length);
  return (
    <g transform={`translate(${x + inset} ${y + inset}) scale(${scale})`}>
      <circle r="0.27" fill="var(--orange)" />
      {balls > 1 && (
        <text y={0.36 * fontSize} font-size={fontSize} text-anchor="middle" fill="var(--panel)">
          {balls}
        </text>
      )}
    </g>
  );
}
