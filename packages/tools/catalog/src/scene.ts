import type { ArenaScene } from "@vm/corewar";
import type { EdisonScene } from "@vm/edison";
import type { DotsScene } from "@vm/flipdots-protocol";
import type { GridScene } from "@vm/niki";
import type { BrickScene } from "@vm/nxt-vm";
import type { RoomScene } from "@vm/robot-cpu";
import type { RabbitScene } from "@vm/violet-vm";
import type { Pace } from "./picture.js";

/** A run whose device can be looked at and touched, at its own speed. */
export interface Live extends Pace {
  /** The device as it is now. */
  scene(): Scene;
  /** Presses or releases one of the scene's controls, or sets its value. */
  touch?(control: string, value: number): void;
}

/** A device as plain data, for a view to draw. Each package describes its own. */
export type Scene =
  ArenaScene | BrickScene | GridScene | RoomScene | RabbitScene | EdisonScene | DotsScene;

export type { ArenaScene, BrickScene, DotsScene, EdisonScene, GridScene, RabbitScene, RoomScene };
