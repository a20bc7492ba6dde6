import { OptionError } from "@vm/machine";
import type { VioletMachine } from "./machine/machine.js";

/** A Nabaztag. Its control is `button`. */
export interface RabbitScene {
  /** The kind of scene, by which a view is chosen. */
  kind: "rabbit";
  /** Red, green and blue for the bottom, left, middle, right and nose. */
  leds: readonly (readonly number[])[];
  /** The degrees that each ear has turned. */
  ears: number[];
  /** Whether it makes a sound. */
  isSounding: boolean;
  /** Whether its button is down. */
  isPressed: boolean;
  /** Virtual milliseconds. */
  time: number;
}

/** The rabbit as it is now, for a view to draw. */
export function sceneOf(rabbit: VioletMachine): RabbitScene {
  const { leds, ears, sound, isPressed, time } = rabbit.state();
  return {
    kind: "rabbit",
    leds,
    ears: ears.map(({ degrees }) => degrees),
    isSounding: sound !== null,
    isPressed,
    time,
  };
}

/** Works a control of the scene. A value above zero presses the button. */
export function operate(rabbit: VioletMachine, control: string, value: number): void {
  if (control !== "button") throw new OptionError(`a rabbit's control is button, not ${control}`);
  rabbit.apply({ type: "button", isPressed: value > 0 });
}
