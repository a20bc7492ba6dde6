import type { RabbitScene } from "@vm/catalog";
import type { JSX } from "preact";
import { seconds } from "../parts/format.js";
import { PushButton, type ViewProps } from "./controls.js";

/** Each LED's centre and radii, in the scene's order. */
const LEDS = [
  [0, 97, 34, 5],
  [-24, 66, 9, 9],
  [0, 66, 9, 9],
  [24, 66, 9, 9],
  [0, 30, 7, 7],
];

export default function Rabbit({
  scene: { leds, ears, isSounding, isPressed, time },
  touch,
}: ViewProps<RabbitScene>): JSX.Element {
  return (
    <>
      <svg
        viewBox="-100 -80 200 190"
        role="img"
        aria-label="The rabbit"
        fill="var(--sunken)"
        stroke="var(--muted)"
      >
        {ears.map((degrees, ear) => (
          <ellipse
            cy="-34"
            rx="10"
            ry="36"
            transform={`translate(${ear ? 18 : -18}) rotate(${(ear ? 1 : -1) * (12 + degrees)})`}
          />
        ))}
        <path d="M-52 96C-46 30-34-12 0-12S46 30 52 96Q0 108-52 96z" />
        <path d="M-13 12v5M13 12v5" stroke="var(--text)" stroke-width="4" stroke-linecap="round" />
        {LEDS.map(([cx, cy, rx, ry], at) => {
          const brightest = Math.max(...leds[at]);
          const colour = leds[at].map((level) => Math.round((255 * level) / (brightest || 1)));
          return (
            <ellipse
              class="led"
              {...{ cx, cy, rx, ry }}
              stroke="var(--line)"
              fill={`rgb(${colour.join(" ")} / ${brightest / 255})`}
            />
          );
        })}
      </svg>
      <div class="row small">
        <PushButton name="button" touch={touch} value={isPressed} label="Press its head">
          Press its head
        </PushButton>
        <span class="muted">
          {seconds(time)}
          {isSounding && " ♪"}
        </span>
      </div>
    </>
  );
}
