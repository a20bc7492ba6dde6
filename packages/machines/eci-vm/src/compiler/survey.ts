import { readOperands, sweep } from "../code.js";
import type { Image } from "../machine/image.js";
import { Action } from "../machine/step.js";
import * as limits from "./limits.js";
import { findRegion, type Region, type Survey } from "./region.js";

/** The regions that the roots lead to, by their first address, as far as the limits allow. */
export function findRegions(
  image: Image,
  firstRoots: number[],
  breakpoints: ReadonlySet<number>,
): Map<number, Region> {
  const roots = new Set<number>();
  const addRoot = (address: number): void => {
    if (image.isStart(address)) roots.add(address);
  };
  // One that starts with ENTER is a function. A jump to it is a tail call, and is left to its region.
  const local = [...image.references].filter((at) => image.at(at).action !== Action.Enter);
  let waiting = [...image.references];
  const survey: Survey = {
    image,
    breakpoints,
    leaders: findLeaders(image),
    localReferences: local.slice(0, limits.MAX_TARGETS).sort((a, b) => a - b),
    cuts: new Set(),
    addRoot,
    addReferenceRoots() {
      waiting.forEach(addRoot);
      waiting = [];
    },
  };

  const regions = new Map<number, Region>();
  let total = 0;
  firstRoots.forEach(addRoot);
  for (const root of roots) {
    const region = findRegion(survey, root);
    regions.set(root, region);
    total += region.size;
    if (total >= limits.MAX_TOTAL_STEPS || regions.size === limits.MAX_REGIONS) break;
  }
  return regions;
}

function findLeaders({ code, references }: Image): Set<number> {
  const leaders = new Set(references);
  sweep(code, (address, opcode) => {
    if (opcode?.operands.at(-1)?.kind !== "offset") return;
    leaders.add(address + opcode.size + (readOperands(code, address, opcode).at(-1) ?? 0));
  });
  return leaders;
}
