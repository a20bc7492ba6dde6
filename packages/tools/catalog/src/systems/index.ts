import type { System } from "../system.js";
import { beam } from "./beam.js";
import { brb } from "./brb.js";
import { deltarobot } from "./deltarobot.js";
import { erlangTerm } from "./erlang-term.js";
import { flipdots } from "./flipdots.js";
import { pkone } from "./pkone.js";
import { serialLoader } from "./serial-loader.js";

/** Every system. Where two would claim a file, the earlier one gets it. */
export const SYSTEMS: readonly System[] = [
  beam,
  erlangTerm,
  brb,
  pkone,
  deltarobot,
  flipdots,
  serialLoader,
];

/** The system that has an id. */
export function findSystem(id: string): System | undefined {
  return SYSTEMS.find((system) => system.id === id);
}
