import { SCREEN_HEIGHT, SCREEN_WIDTH } from "@vm/nxt-rxe";
import type { Brick, Button, Sensed } from "./contract.js";
import { isColorSensor, SensorType, USUAL_SENSORS } from "./devices/inputs.js";
import { PORT_NAMES } from "./devices/motors.js";

/**
 * An NXT brick. Its controls are the buttons' names, and `touch`, `percent`, `distance` and `color`,
 * each of which may be followed by a port's number.
 */
export interface BrickScene {
  /** Marks the scene as a brick's, for a view that draws several kinds. */
  kind: "brick";
  /** 100 × 64 pixels. */
  pixels: Uint8Array;
  /** The motors on ports A to C. */
  motors: { power: number; degrees: number }[];
  /**
   * Ports 1 to 4: the control of the sensor that the program has set up there, and its value. Until
   * then they have the touch, sound, light and ultrasonic sensors of LEGO's usual robot.
   */
  sensors: { control: "touch" | "percent" | "distance" | "color"; name: string; value: number }[];
  /** The buttons that are down. */
  buttons: Button[];
  /** Whether it makes a sound. */
  isSounding: boolean;
  /** Virtual milliseconds. */
  time: number;
}

const SENSOR_CONTROL = /^(touch|percent|distance|color)(\d?)$/;
/** The character for two pixels. The upper one adds 1 to the index, and the lower one 2. */
const BLOCKS = " ▀▄█";

/** The brick as it is now, for a view to draw. */
export function sceneOf(brick: Brick): BrickScene {
  const { motors, sensors: setups, isSounding, time } = brick.state();
  const { ports, buttons } = brick.sensed();
  const sensors = setups.map(({ type }, port) =>
    sensorOf(type || USUAL_SENSORS[port], ports[port]),
  );
  return { kind: "brick", pixels: brick.screen(), motors, sensors, buttons, isSounding, time };
}

function sensorOf(type: SensorType, sensed: Sensed["ports"][0]): BrickScene["sensors"][0] {
  const level = { control: "percent", value: sensed.percent } as const;
  switch (type) {
    case SensorType.Touch:
      return { control: "touch", name: "Touch", value: Number(sensed.pressed) };
    case SensorType.LowSpeed:
    case SensorType.LowSpeed9V:
      return { control: "distance", name: "Distance", value: sensed.distance };
    case SensorType.ColorFull:
      return { control: "color", name: "Colour", value: sensed.color };
    case SensorType.SoundDb:
    case SensorType.SoundDba:
      return { ...level, name: "Sound" };
    case SensorType.Reflection:
    case SensorType.LightActive:
    case SensorType.LightInactive:
      return { ...level, name: "Light" };
    default:
      return { ...level, name: isColorSensor(type) ? "Light" : "Level" };
  }
}

/**
 * Sets one of a {@link BrickScene}'s controls. A value above 0 presses a button or a touch sensor.
 * A sensor's control with no port's number acts on every port.
 */
export function operate(brick: Brick, control: string, value: number): void {
  const pressed = value > 0;
  const [, kind, number] = SENSOR_CONTROL.exec(control) ?? [];
  if (!kind) return brick.apply({ button: control as Button, pressed });
  const isTouch = kind === "touch";
  const reading = isTouch ? { pressed } : { [kind]: value };
  if (number) return brick.apply({ sensor: Number(number), ...reading });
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
