import type { Stop } from "@vm/machine";
import type { Brick } from "./contract.js";

/** Connects two bricks by Bluetooth. The slave is on the master's `slot`, and the master on its 0. */
export function connect(master: Brick, slave: Brick, slot = 1): void {
  master.meet(slave, slot);
  slave.meet(master, 0);
}

/** Runs bricks in turn, a millisecond each, until `time` or until none can go on. */
export function runTogether(bricks: Brick[], time: number): Stop[] {
  let now = Math.min(time, ...bricks.map((brick) => brick.time));
  for (;;) {
    const stops = bricks.map((brick) => brick.runUntil(now));
    if (now++ >= time || !stops.some(({ status }) => status === "waiting")) return stops;
  }
}
