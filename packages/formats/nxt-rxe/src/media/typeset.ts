import { DrawOption, type Canvas } from "./canvas.js";
import type { Point } from "./shapes.js";

/**
 * Where the bottom left corner of each character of an RIC font goes, by the canvas's options.
 * `cell` is the font's stated size, which is the distance between two lines.
 */
export function typeset(canvas: Canvas, start: Point, cell: Point, sizes: Point[]): Point[] {
  const has = (option: number): boolean => (canvas.options & option) !== 0;
  const [along, across] = has(DrawOption.FontVertical) ? [1, 0] : [0, 1];
  const [isBackward, isOpposite] = [has(DrawOption.FontBackward), has(DrawOption.FontOpposite)];
  const screen = [canvas.width, canvas.height];
  // Rows follow one another downwards and columns to the right, unless aligned the opposite way.
  const lineSign = has(DrawOption.FontVertical) === isOpposite ? -1 : 1;
  const pen = [...start];

  return sizes.map((size) => {
    const overflows = isBackward
      ? pen[along] - size[along] < 0
      : pen[along] + size[along] > screen[along];
    if (overflows && has(DrawOption.FontWrap)) {
      pen[along] = start[along];
      pen[across] += lineSign * Math.min(cell[across], screen[across]);
    }
    const corner: [number, number] = [pen[0], pen[1]];
    if (isBackward) corner[along] -= size[along] - 1;
    if (isOpposite) corner[across] -= size[across] - 1;
    pen[along] += isBackward ? -size[along] : size[along];
    return corner;
  });
}
