import type { System } from "../system.js";
import { back } from "./back.js";
import { beam } from "./beam.js";
import { brb } from "./brb.js";
import { camlBytecode } from "./caml-bytecode.js";
import { camlMarshal } from "./caml-marshal.js";
import { corewar } from "./corewar.js";
import { cpuV5 } from "./cpu-v5.js";
import { deltarobot } from "./deltarobot.js";
import { eci } from "./eci.js";
import { edison } from "./edison.js";
import { erlangTerm } from "./erlang-term.js";
import { flipdots } from "./flipdots.js";
import { isa16 } from "./isa16.js";
import { javaClass } from "./java-class.js";
import { jeff } from "./jeff.js";
import { meld } from "./meld.js";
import { niki } from "./niki.js";
import { nxt } from "./nxt.js";
import { pMachine } from "./p-machine.js";
import { pkone } from "./pkone.js";
import { robotCpu } from "./robot-cpu.js";
import { serialLoader } from "./serial-loader.js";
import { violet } from "./violet.js";

/** Every system. Where two would claim a file, the earlier one gets it. */
export const SYSTEMS: readonly System[] = [
  beam,
  erlangTerm,
  camlBytecode,
  camlMarshal,
  javaClass,
  jeff,
  nxt,
  brb,
  cpuV5,
  eci,
  corewar,
  edison,
  violet,
  meld,
  pMachine,
  back,
  niki,
  isa16,
  robotCpu,
  pkone,
  deltarobot,
  flipdots,
  serialLoader,
];

/** The system that has an id. */
export function findSystem(id: string): System | undefined {
  return SYSTEMS.find((system) => system.id === id);
}
