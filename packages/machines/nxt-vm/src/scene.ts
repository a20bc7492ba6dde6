import { SCREEN_HEIGHT, SCREEN_WIDTH } from "@vm/nxt-rxe";
import type { Brick, Button } from "./contract.js";
import { SensorType } from "./devices/inputs.js";
import { PORT_NAMES } from "./devices/motors.js";

/** An NXT brick. Its controls are the buttons' names, and `touch`, `percent` and `distance`. */
export interface BrickScene {
  /** Marks the scene as a brick's, for a view that draws several kinds. */
  kind: "brick";
  /** 100 × 64 pixels. */
  pixels: Uint8Array;
  /** The motors on ports A to C. */
  motors: { power: number; degrees: number }[];
  /** Whether it makes a sound. */
  isSounding: boolean;
  /** Virtual milliseconds. */
  time: number;
}

const SENSOR_CONTROLS = ["touch", "percent", "distance"];
/** The character for two pixels. The upper one adds 1 to the index, and the lower one 2. */
const BLOCKS = " ▀▄█";

/** The brick as it is now, for a view to draw. */
export function sceneOf(brick: Brick): BrickScene {
  const { motors, isSounding, time } = brick.state();
  return { kind: "brick", pixels: brick.screen(), motors, isSounding, time };
}

/**
 * Sets one of a {@link BrickScene}'s controls. A value above 0 presses a button or a touch sensor.
 * A sensor's control acts on every port, so that it does not matter which the program uses.
 */
export function operate(brick: Brick, control: string, value: number): void {
  const pressed = value > 0;
  if (!SENSOR_CONTROLS.includes(control))
    return brick.apply({ button: control as Button, pressed });
  const isTouch = control === "touch";
  const reading = isTouch ? { pressed } : { [control]: value };
  brick.state().sensors.forEach(({ type }, port) => {
    if (isTouch === (type === SensorType.Touch)) brick.apply({ sensor: port + 1, ...reading });
  });
}

/** The screen as lines of block characters in a frame, with the time and the motors below it. */
export function drawScreen(brick: Brick): string[] {
  const { pixels, time, motors } = sceneOf(brick);
  const rule = "─".repeat(SCREEN_WIDTH);
  const rowOf = (y: number): Uint8Array =>
    pixels.subarray(y * SCREEN_WIDTH, (y + 1) * SCREEN_WIDTH);
  const lines = Array.from({ length: SCREEN_HEIGHT / 2 }, (_, line) => {
    const lower = rowOf(2 * line + 1);
    const blocks = Array.from(rowOf(2 * line), (upper, x) => BLOCKS[upper + 2 * lower[x]]);
    return `│${blocks.join("")}│`;
  });
  const turns = motors.map(({ degrees }, port) => `${PORT_NAMES[port]} ${degrees}°`).join("   ");
  return [`┌${rule}┐`, ...lines, `└${rule}┘`, ` ${(time / 1000).toFixed(3)} s   ${turns}`];
}
