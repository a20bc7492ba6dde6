import type { DotsScene } from "@vm/catalog";
import type { JSX, SVGAttributes } from "preact";
import { useMemo } from "preact/hooks";
import type { ViewProps } from "./controls.js";

interface GridProps extends Omit<SVGAttributes<SVGSVGElement>, "size"> {
  /** A character for each dot, row by row. */
  dots: string;
  size: { width: number; height: number };
  /** Each character, and the class that colours it. */
  inks: [character: string, name: string][];
}

/** More dots are too small to look round, and take seconds to draw. Each run is then one stroke. */
const MOST_ROUND_DOTS = 2 ** 15;

/** A panel of dots, in which the dot of column x and row y is at (x, y). */
export function DotGrid({ dots, size, inks, children, ...attributes }: GridProps): JSX.Element {
  const { width, height } = size;
  const paths = useMemo(
    () => inks.map(([character]) => pathOf(dots, width, character)),
    [dots, width],
  );
  return (
    <svg
      class={dots.length > MOST_ROUND_DOTS ? "dots fine" : "dots"}
      viewBox={`-1.5 -1.5 ${width + 2} ${height + 2}`}
      {...attributes}
    >
      {inks.map(([, name], index) => (
        <path class={name} d={paths[index]} />
      ))}
      {children}
    </svg>
  );
}

function pathOf(dots: string, width: number, character: string): string {
  let path = "";
  for (let at = dots.indexOf(character); at >= 0; at = dots.indexOf(character, at + 1)) {
    const start = at;
    while (dots.length > MOST_ROUND_DOTS && dots[at + 1] === character && (at + 1) % width > 0)
      at++;
    path += `M${start % width} ${Math.floor(start / width)}h${at - start}`;
  }
  return path;
}

export default function Dots({ scene: { rows } }: ViewProps<DotsScene>): JSX.Element {
  const size = { width: rows[0].length, height: rows.length };
  return (
    <DotGrid
      dots={rows.join("")}
      size={size}
      inks={[
        [".", "dark"],
        ["#", "bright"],
      ]}
      role="img"
      aria-label={`The panel, ${size.width} by ${size.height} dots`}
    />
  );
}
