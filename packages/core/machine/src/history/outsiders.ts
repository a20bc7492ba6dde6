import type { Host, Machine } from "../contract.js";
import type { Driver, Recorder } from "../recorder.js";

// A timeline also takes a machine that does not go through a port: one that is not built on
// `BaseMachine`, or that calls `read` and `write` on its host itself.

/** The host as it is, but with a `read` that is recorded and a `write` that a replay skips. */
export function standInFor<H extends Host>(host: H, recorder: () => Recorder | undefined): H {
  const members = namesIn(host).map((name): [string, unknown] => {
    const value: unknown = Reflect.get(host, name);
    return [name, typeof value === "function" ? value.bind(host) : value];
  });
  const read = (maxLength: number): Uint8Array | undefined => {
    const ask = (): Uint8Array | undefined => host.read?.(maxLength);
    const current = recorder();
    return current ? current.input("host.read", ask) : ask();
  };
  const write = (bytes: Uint8Array): void => {
    if (!recorder()?.isReplaying) host.write?.(bytes);
  };
  const standIn = {
    ...Object.fromEntries(members),
    ...(host.read && { read }),
    ...(host.write && { write }),
  };
  return Object.setPrototypeOf(standIn, Reflect.getPrototypeOf(host)) as H;
}

/** The names of an object's members, those of its class included. */
function namesIn(object: object): string[] {
  const parent = Reflect.getPrototypeOf(object);
  const inherited = parent && Reflect.getPrototypeOf(parent) ? namesIn(parent) : [];
  const own = Object.getOwnPropertyNames(object).filter((name) => name !== "constructor");
  return [...inherited, ...own];
}

/** Drives a machine by its public methods alone. */
export function driverFor(machine: Machine): Driver {
  return {
    run({ budget, isBlind }) {
      const hidden = isBlind ? [...machine.breakpoints] : [];
      if (isBlind) machine.breakpoints.clear();
      try {
        return machine.run(budget);
      } finally {
        for (const address of hidden) machine.breakpoints.add(address);
      }
    },
    flush: () => undefined,
    snapshot: () => machine.snapshot(),
    snapshotWithin: () => machine.snapshot(),
    restore: (snapshot) => machine.restore(snapshot),
    isInCallback: () => false,
  };
}
