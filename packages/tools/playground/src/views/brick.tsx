import type { BrickScene } from "@vm/catalog";
import type { JSX } from "preact";
import { seconds } from "../parts/format.js";
import { PushButton, Slider, type ViewProps } from "./controls.js";
import { Pixels } from "./pixels.js";

const [WIDTH, HEIGHT] = [100, 64];
const BUTTONS = { left: "◀", enter: "■", right: "▶", exit: "Exit", touch: "Touch sensor" };

export default function Brick({
  scene: { pixels, motors, isSounding, time },
  touch,
}: ViewProps<BrickScene>): JSX.Element {
  const paint = (context: CanvasRenderingContext2D): void => {
    context.fillStyle = "#1d261a";
    pixels.forEach(
      (pixel, at) => pixel && context.fillRect(at % WIDTH, Math.floor(at / WIDTH), 1, 1),
    );
  };
  return (
    <>
      <Pixels
        class="screen"
        label="The brick's screen"
        width={WIDTH}
        height={HEIGHT}
        paint={paint}
      />
      <div class="row">
        {Object.entries(BUTTONS).map(([name, face]) => (
          <PushButton name={name} touch={touch}>
            {face}
          </PushButton>
        ))}
      </div>
      <div class="row small" style={{ gap: "4px 18px" }}>
        {motors.map(({ degrees, power }, port) => (
          <span class="motor">
            <svg
              viewBox="-11 -11 22 22"
              aria-hidden
              fill="none"
              stroke={power ? "var(--orange)" : "var(--muted)"}
              stroke-width="2"
            >
              <circle r="9" />
              <path d="M0 0V-9" transform={`rotate(${degrees % 360})`} />
            </svg>{" "}
            {"ABC"[port]} {degrees}°
          </span>
        ))}
        <span class="muted">
          {seconds(time)}
          {isSounding && " ♪"}
        </span>
      </div>
      <div class="row small">
        <Slider name="percent" touch={touch} max={100} start={0}>
          Light and sound
        </Slider>
        <Slider name="distance" touch={touch} max={255} start={255}>
          Distance
        </Slider>
      </div>
    </>
  );
}
