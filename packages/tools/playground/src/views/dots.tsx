import type { DotsScene } from "@vm/catalog";
import type { JSX } from "preact";
import type { ViewProps } from "./controls.js";

export default function Dots({ scene: { rows } }: ViewProps<DotsScene>): JSX.Element {
  const dotsOf = (isBright: boolean): string =>
    rows
      .flatMap((row, y) =>
        Array.from(row, (dot, x) => ((dot === "#") === isBright ? `M${x} ${y}h0` : "")),
      )
      .join("");
  return (
    <svg
      viewBox={`-1.5 -1.5 ${rows[0].length + 2} ${rows.length + 2}`}
      role="img"
      aria-label="The panel"
      style={{ background: "#111", borderRadius: 8 }}
      stroke-width="0.85"
      stroke-linecap="round"
    >
      <path d={dotsOf(false)} stroke="#2a2a2a" />
      <path class="bright" d={dotsOf(true)} stroke="#f4e04d" />
    </svg>
  );
}
