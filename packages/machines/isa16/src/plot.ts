import type { Access } from "./machine.js";

const [WIDTH, HEIGHT] = [720, 440];
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 700, 40, 390];
const COLOURS: Record<Access["kind"], string> = {
  fetch: "#4269d0",
  load: "#3ca951",
  store: "#e4572e",
};

/** Round numbers from 0 to at least `max`. */
function ticksTo(max: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(max / 8)));
  const step = power * ([1, 2, 5].find((factor) => max / (factor * power) <= 8) ?? 10);
  return Array.from({ length: Math.ceil(max / step) + 1 }, (_, index) => index * step);
}

/** An SVG scatter plot of the addresses used against the cycle. */
export function plotAccesses(accesses: readonly Access[]): string {
  const [cycles, addresses] = (["cycle", "address"] as const).map((key) =>
    ticksTo(accesses.reduce((most, access) => Math.max(most, access[key]), 1)),
  );
  const x = (cycle: number): number =>
    Math.round(LEFT + ((RIGHT - LEFT) * cycle) / cycles[cycles.length - 1]);
  const y = (address: number): number =>
    Math.round(BOTTOM - ((BOTTOM - TOP) * address) / addresses[addresses.length - 1]);
  const dot = (cx: number, cy: number, kind: Access["kind"]): string =>
    `<circle cx="${cx}" cy="${cy}" r="3" fill="${COLOURS[kind]}"/>`;
  const label = (at: number, row: number, text: string | number, anchor = "middle"): string =>
    `<text x="${at}" y="${row}" text-anchor="${anchor}">${text}</text>`;
  const kinds = Object.keys(COLOURS) as Access["kind"][];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12">`,
    `<title>Memory accesses against cycles</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...cycles.map(
      (at) =>
        `<path d="M${x(at)} ${TOP}V${BOTTOM}" stroke="#ddd"/>${label(x(at), BOTTOM + 18, at)}`,
    ),
    ...addresses.map(
      (at) =>
        `<path d="M${LEFT} ${y(at)}H${RIGHT}" stroke="#ddd"/>${label(LEFT - 8, y(at) + 4, at, "end")}`,
    ),
    label((LEFT + RIGHT) / 2, HEIGHT - 12, "cycle"),
    label(LEFT - 8, TOP - 16, "address", "end"),
    ...kinds.map(
      (kind, at) => dot(520 + 65 * at, 20, kind) + label(528 + 65 * at, 24, kind, "start"),
    ),
    // In a long run many fall on one pixel.
    ...new Set(accesses.map(({ cycle, address, kind }) => dot(x(cycle), y(address), kind))),
    "</svg>\n",
  ].join("\n");
}
