import type { BrickScene } from "@vm/catalog";
import type { JSX } from "preact";
import { seconds } from "../parts/format.js";
import { PushButton, Slider, Switch, type ViewProps } from "./controls.js";
import { Pixels } from "./pixels.js";

const [WIDTH, HEIGHT] = [100, 64];
const BUTTONS = { left: "◀", enter: "■", right: "▶", exit: "Exit" };
const COLOURS = ["black", "blue", "green", "yellow", "red", "white"];

export default function Brick({
  scene: { pixels, motors, sensors, buttons, isSounding, time },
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
          <PushButton name={name} touch={touch} value={buttons.some((each) => each === name)}>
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
      <div class="sensors small">
        {sensors.map((sensor, index) => (
          <Sensor key={sensor.control + String(index)} {...sensor} port={index + 1} touch={touch} />
        ))}
      </div>
    </>
  );
}

type SensorProps = BrickScene["sensors"][0] & Pick<ViewProps<unknown>, "touch"> & { port: number };

function Sensor({ control, name, value, port, touch }: SensorProps): JSX.Element {
  const own = { name: `${control}${port}`, value, touch };
  const caption = `${port} ${name}`;
  switch (control) {
    case "touch":
      return (
        <span>
          <PushButton {...own} label={caption}>
            {caption}
          </PushButton>{" "}
          <Switch {...own}>held</Switch>
        </span>
      );
    case "color":
      return (
        <label>
          {caption}{" "}
          <select
            value={value}
            onChange={({ currentTarget }) => touch(own.name, Number(currentTarget.value))}
          >
            {COLOURS.map((colour, index) => (
              <option value={index + 1}>{colour}</option>
            ))}
          </select>
        </label>
      );
    default:
      return (
        <Slider
          {...own}
          {...(control === "distance" ? { max: 255, unit: "cm" } : { max: 100, unit: "%" })}
        >
          {caption}
        </Slider>
      );
  }
}
