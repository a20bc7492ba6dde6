import { integerOption, OptionError, type Timed } from "@vm/machine";
import { STEP_TIME } from "./clock.js";
import type { Gesture } from "./events.js";

/** A gesture, at a virtual time in milliseconds. The first step from then on notices it. */
export type TimedGesture = Timed<Gesture>;

const PRESS_LENGTH = 100;
const FORMS = {
  press: [/^\d+(:\d+)?$/, "MS or MS:LENGTH"],
  switch: [/^\d+:\d+$/, "MS:POSITION"],
  turn: [/^\d+:\d+:\d+$/, "MS:EAR:HOLES"],
} as const;

/** A press of the button and its release, for a script. The default length is 100 ms. */
export function press(time: number, length = PRESS_LENGTH): TimedGesture[] {
  if (length < STEP_TIME)
    throw new OptionError(`a rabbit may miss a press of less than ${STEP_TIME} ms`);
  return [
    { time, type: "button", isPressed: true },
    { time: time + length, type: "button", isPressed: false },
  ];
}

/**
 * Reads a `press` as `MS` or `MS:LENGTH`, a `switch` as `MS:POSITION`, or a `turn` as
 * `MS:EAR:HOLES`. An `OptionError` calls the text by `name`.
 */
export function parseGesture(
  kind: "press" | "switch" | "turn",
  text: string,
  name: string = kind,
): TimedGesture[] {
  const [shape, usage] = FORMS[kind];
  if (!shape.test(text)) throw new OptionError(`${name} takes ${usage}, not "${text}"`);
  const [time, first, second] = text.split(":").map(Number);
  if (kind === "press") return press(time, first);
  const gesture: Gesture =
    kind === "switch" ? { type: kind, position: first } : { type: kind, ear: first, holes: second };
  return [{ ...checkGesture(gesture), time }];
}

/** Returns a copy of a gesture, or refuses it. */
export function checkGesture(gesture: Gesture): Gesture {
  switch (gesture.type) {
    case "button":
      return {
        type: "button",
        isPressed: integerOption("isPressed", Number(gesture.isPressed), 0, 1) === 1,
      };
    case "switch":
      return {
        type: "switch",
        position: integerOption("the switch's position", gesture.position, 0, 2),
      };
    case "turn":
      return {
        type: "turn",
        ear: integerOption("the ear", gesture.ear, 0, 1),
        holes: integerOption("the holes to turn", gesture.holes, 1, 0xff),
      };
    default: {
      const { type } = gesture as { type?: string };
      throw new OptionError(
        `a gesture's type must be button, switch or turn, but is ${String(type)}`,
      );
    }
  }
}
