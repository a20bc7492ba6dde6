import type { Niki } from "./machine.js";
import type { World } from "./world.js";

/** Niki's world as plain data, for a view to draw. */
export interface GridScene extends World {
  /** The kind of scene, by which a view is chosen. */
  kind: "grid";
}

/** The world as it is now. Later steps do not change the result. */
export function sceneOf({ world }: Niki): GridScene {
  const cells = world.cells.map((row) => row.map((cell) => ({ ...cell })));
  return { kind: "grid", ...world, cells };
}
