import type { Simulator } from "./simulator.js";

/** A flip-dot panel. */
export interface DotsScene {
  /** The kind of scene, by which a view is chosen. */
  kind: "dots";
  /** Each row, with `#` for a dot that shows its bright side. */
  rows: string[];
}

/** A simulator's display as it is now, for a view to draw. */
export function sceneOf({ display }: Simulator): DotsScene {
  return { kind: "dots", rows: String(display).split("\n") };
}
