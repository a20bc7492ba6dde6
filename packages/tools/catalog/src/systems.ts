import type { SystemDescription } from "@vm/binary";
import { description as back } from "@vm/back/system";
import { description as beam } from "@vm/beam-reader/system";
import { description as brb } from "@vm/brb/system";
import { description as camlBytecode } from "@vm/caml-bytecode/system";
import { description as camlMarshal } from "@vm/caml-marshal/system";
import { description as corewar } from "@vm/corewar/system";
import { description as cpuV5 } from "@vm/cpu-v5/system";
import { description as deltarobot } from "@vm/deltarobot-protocol/system";
import { description as eci } from "@vm/eci-vm/system";
import { description as edison } from "@vm/edison/system";
import { description as elf } from "@vm/elf/system";
import { description as erlangTerm } from "@vm/erlang-term/system";
import { description as firmwareImage } from "@vm/firmware-image/system";
import { description as flipdots } from "@vm/flipdots-protocol/system";
import { description as isa16 } from "@vm/isa16/system";
import { description as javaClass } from "@vm/java-class/system";
import { description as jeff } from "@vm/jeff/system";
import { description as meld } from "@vm/meld-vm/system";
import { description as niki } from "@vm/niki/system";
import { description as nxt } from "@vm/nxt-vm/system";
import { description as pMachine } from "@vm/p-machine/system";
import { description as pkone } from "@vm/pkone-protocol/system";
import { description as robotCpu } from "@vm/robot-cpu/system";
import { description as serialLoader } from "@vm/serial-loader/system";
import { description as violet } from "@vm/violet-vm/system";
import type { Adapter } from "./adapter.js";

/** A system's own description, and the way to its code. */
export interface System extends SystemDescription {
  /** Loads its code. */
  load(): Promise<Adapter>;
}

/** Every system. Where two would claim a file, the earlier one gets it. */
export const SYSTEMS: readonly System[] = [
  listed(beam, () => import("./adapters/beam.js")),
  listed(erlangTerm, () => import("./adapters/erlang-term.js")),
  listed(camlBytecode, () => import("./adapters/caml-bytecode.js")),
  listed(camlMarshal, () => import("./adapters/caml-marshal.js")),
  listed(javaClass, () => import("./adapters/java-class.js")),
  listed(jeff, () => import("./adapters/jeff.js")),
  listed(elf, () => import("./adapters/elf.js")),
  listed(nxt, () => import("./adapters/nxt.js")),
  listed(brb, () => import("./adapters/brb.js")),
  listed(cpuV5, () => import("./adapters/cpu-v5.js")),
  listed(eci, () => import("./adapters/eci.js")),
  listed(corewar, () => import("./adapters/corewar.js")),
  listed(edison, () => import("./adapters/edison.js")),
  listed(violet, () => import("./adapters/violet.js")),
  listed(meld, () => import("./adapters/meld.js")),
  listed(pMachine, () => import("./adapters/p-machine.js")),
  listed(back, () => import("./adapters/back.js")),
  listed(niki, () => import("./adapters/niki.js")),
  listed(isa16, () => import("./adapters/isa16.js")),
  listed(robotCpu, () => import("./adapters/robot-cpu.js")),
  listed(firmwareImage, () => import("./adapters/firmware-image.js")),
  listed(pkone, () => import("./adapters/pkone.js")),
  listed(deltarobot, () => import("./adapters/deltarobot.js")),
  listed(flipdots, () => import("./adapters/flipdots.js")),
  listed(serialLoader, () => import("./adapters/serial-loader.js")),
];

/** The system that has an id. */
export function findSystem(id: string): System | undefined {
  return SYSTEMS.find((system) => system.id === id);
}

function listed(description: SystemDescription, load: () => Promise<{ adapter: Adapter }>): System {
  return { ...description, load: async () => (await load()).adapter };
}
