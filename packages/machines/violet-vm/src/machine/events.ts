import { toHex } from "@vm/binary";
import { hexOf } from "../model.js";
import type { Colour } from "./colours.js";

/** The LEDs, by their numbers. */
export const LED_NAMES = ["bottom", "left", "middle", "right", "nose"] as const;

/** What an ear's motor does. */
export type Motion = "stopped" | "forward" | "backward";

/** The chip's two players, of which one plays at a time. */
export type Player = "midi" | "adpcm";

/** What a person does to the rabbit: the button, the three-way switch, or turning an ear forward. */
export type Gesture =
  | { type: "button"; isPressed: boolean }
  | { type: "switch"; position: number }
  | { type: "turn"; ear: number; holes: number };

/** What the rabbit does, or has done to it. `fade` and `duration` are in milliseconds. */
export type Happening =
  | Gesture
  | { type: "frame"; id: number }
  | { type: "led"; led: number; colour: Colour; fade: number }
  | { type: "ear"; ear: number; motion: Motion; position: number }
  | { type: "play"; player: Player; music: number; duration: number }
  | { type: "silence"; music: number; isCut: boolean }
  | { type: "no-music"; music: number }
  | { type: "volume"; level: number }
  | { type: "send"; value: number }
  | { type: "reset"; pc: number; opcode: number };

/** A happening, at a virtual time in milliseconds. */
export type RabbitEvent = Happening & { time: number };

/** Takes what a device has to tell. */
export type Emit = (happening: Happening) => void;

/** An event as a line of the timeline, which starts with the time in seconds. */
export function formatEvent(event: RabbitEvent): string {
  const [subject, detail] = describe(event);
  return `${(event.time / 1000).toFixed(3).padStart(9)}  ${subject.padEnd(10)}  ${detail}`;
}

function describe(event: Happening): [subject: string, detail: string] {
  switch (event.type) {
    case "button":
      return ["button", event.isPressed ? "pressed" : "released"];
    case "switch":
      return ["switch", `set to ${event.position}`];
    case "turn":
      return [`ear ${event.ear}`, `turned by hand, ${event.holes} of 17`];
    case "frame":
      return ["frame", `${event.id} starts`];
    case "led": {
      const fade = event.fade > 0 ? ` over ${event.fade} ms` : "";
      return [`led ${LED_NAMES[event.led]}`, `#${toHex(Uint8Array.from(event.colour))}${fade}`];
    }
    case "ear": {
      const where = event.motion === "stopped" ? "at" : "from";
      return [`ear ${event.ear}`, `${event.motion} ${where} ${event.position}`];
    }
    case "play":
      return [`sound ${event.music}`, `plays as ${event.player} for ${event.duration} ms`];
    case "silence":
      return [`sound ${event.music}`, event.isCut ? "is stopped" : "ends"];
    case "no-music":
      return [`sound ${event.music}`, "is not in the frame"];
    case "volume":
      return ["volume", String(event.level)];
    case "send":
      return ["send", `0x${hexOf(event.value, 4)}`];
    case "reset":
      return ["reset", `unknown opcode 0x${hexOf(event.opcode, 2)} at 0x${hexOf(event.pc, 4)}`];
  }
}
