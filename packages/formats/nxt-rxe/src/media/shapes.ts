import { clamp } from "@vm/binary";

/** A place, counted from the bottom left. */
export type Point = readonly [x: number, y: number];

/** The points of a line. Halves round away from the start, as when Bresenham steps on a tie. */
export function* pointsOfLine([startX, startY]: Point, [endX, endY]: Point): Generator<Point> {
  const [width, height] = [endX - startX, endY - startY];
  const length = Math.max(Math.abs(width), Math.abs(height));
  const part = (whole: number, step: number): number =>
    Math.sign(whole) * Math.floor((2 * step * Math.abs(whole) + length) / (2 * length || 1));
  for (let step = 0; step <= length; step++)
    yield [startX + part(width, step), startY + part(height, step)];
}

/**
 * What the enhanced firmware keeps of a line, from left to right: it moves the ends onto the
 * screen, rows first, and so the slope may change a little.
 */
export function clipLine(start: Point, end: Point, size: Point): [Point, Point] | undefined {
  const extent = [end[0] - start[0], end[1] - start[1]];
  const ends: [number, number][] = [[...start], [...end]];
  for (const axis of [1, 0]) {
    ends.sort((a, b) => a[axis] - b[axis]);
    if (ends[1][axis] < 0 || ends[0][axis] >= size[axis]) return undefined;
    for (const point of ends) {
      const shift = clamp(point[axis], 0, size[axis] - 1) - point[axis];
      point[axis] += shift;
      point[1 - axis] += Math.trunc((shift * extent[1 - axis]) / extent[axis]) || 0;
    }
  }
  return [ends[0], ends[1]];
}

/**
 * The top right quarter of an ellipse about the origin. The standard firmware steps to the
 * neighbour that is nearest to the curve; the enhanced one looks at the points between neighbours.
 */
export function* pointsOfArc([radiusX, radiusY]: Point, byMidpoints: boolean): Generator<Point> {
  const excess = (x: number, y: number): number =>
    (x * radiusY) ** 2 + (y * radiusX) ** 2 - (radiusX * radiusY) ** 2;
  const error = (x: number, y: number): number => Math.abs(excess(x, y));
  for (let x = 0, y = radiusY; y >= 0;) {
    yield [x, y];
    const diagonal = error(x + 1, y - 1);
    const [goesRight, goesDown] = byMidpoints
      ? [excess(x + 1, y - 0.5) <= 0 || excess(x + 0.5, y) <= 0, excess(x + 0.5, y - 1) > 0]
      : [error(x + 1, y) <= diagonal, error(x, y - 1) < diagonal];
    if (x < radiusX && (y === 0 || goesRight)) x++;
    else if (x >= radiusX || goesDown) y--;
    else [x, y] = [x + 1, y - 1];
  }
}

/** The runs that fill a polygon on one row. The firmware leaves out its top and bottom rows. */
export function runsOfPolygon(corners: readonly Point[], y: number): [number, number][] {
  if (corners.every((corner) => corner[1] <= y)) return [];
  const crossings = corners.flatMap(([x, row], at) => {
    const [lastX, lastRow] = corners.at(at - 1) ?? [x, row];
    return row < y === lastRow < y
      ? []
      : [x + Math.trunc(((y - row) * (lastX - x)) / (lastRow - row))];
  });
  crossings.sort((a, b) => a - b);
  return crossings
    .flatMap((x, at): [number, number][] => (at % 2 ? [[crossings[at - 1], x]] : []))
    .filter(([from, to]) => corners.some(([x]) => x > from) && corners.some(([x]) => x < to));
}
