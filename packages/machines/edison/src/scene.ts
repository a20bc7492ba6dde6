import { OptionError } from "@vm/machine";
import type { EdisonMachine, EdisonState } from "./machine/contract.js";

/** An Edison. Its controls are `clap`, `triangle`, `round`, `obstacle` and `line`. */
export interface EdisonScene {
  /** Marks the scene as an Edison's, for a view that draws several kinds. */
  kind: "edison";
  /** Whether each LED is on. */
  leds: Record<"left" | "right" | "tracker", boolean>;
  /** What each wheel does, and the centimetres that it has covered. */
  motors: Record<"left" | "right", { motion: string; speed: number; travelled: number }>;
  /** The pitch of the beeper, or 0. */
  frequency: number;
  /** Where an obstacle is. */
  obstacle: EdisonState["obstacle"];
  /** Whether it is over a line. */
  isOverLine: boolean;
  /** Virtual milliseconds. */
  time: number;
}

const CONTROLS = ["clap", "triangle", "round", "obstacle", "line"];

/** The robot as it is now, for a view to draw. */
export function sceneOf(machine: EdisonMachine): EdisonScene {
  const { leds, motors, sound, obstacle, isOverLine, time } = machine.state();
  return {
    kind: "edison",
    leds,
    motors,
    frequency: sound?.frequency ?? 0,
    obstacle,
    isOverLine,
    time,
  };
}

/**
 * Presses one of the scene's controls with 1, or releases it with 0. An obstacle and a line stay
 * until they are released. Throws an `OptionError` for a control that the robot does not have.
 */
export function operate(machine: EdisonMachine, control: string, value: number): void {
  const isPressed = value > 0;
  switch (control) {
    case "obstacle":
      return machine.apply({ type: "obstacle", where: isPressed ? "ahead" : "none" });
    case "line":
      return machine.apply({ type: "line", isOver: isPressed });
    case "triangle":
    case "round":
      if (isPressed) machine.apply({ type: "button", button: control });
      return;
    case "clap":
      if (isPressed) machine.apply({ type: "clap" });
      return;
    default:
      throw new OptionError(
        `unknown control "${control}"; the controls are ${CONTROLS.join(", ")}`,
      );
  }
}
