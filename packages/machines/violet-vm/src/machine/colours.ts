/** Red, green and blue, each from 0 to 255. */
export type Colour = [red: number, green: number, blue: number];

const ORANGE = 15;
const PASTEL = 8;
const HUES_PER_SECTOR = 43;

/** The firmware keeps a quarter of the wave and mirrors it, so it is not quite the cosine. */
export const WAVE = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, phase) => {
  const quarter = (index: number): number =>
    Math.floor(128 * (1 - Math.cos((index * Math.PI) / 128)));
  if (phase < 64) return quarter(phase);
  if (phase < 128) return 255 - quarter(127 - phase);
  return phase < 192 ? 255 - quarter(phase - 128) : quarter(255 - phase);
});

export function fromPalette(index: number, intensity: number): Colour {
  if (index === ORANGE) return [intensity, intensity >> 1, 0];
  const rest = index & PASTEL ? intensity >> 1 : 0;
  return [index & 1 ? intensity : rest, index & 2 ? intensity : rest, index & 4 ? intensity : rest];
}

export function fromHsv(hue: number, saturation: number, value: number): Colour {
  const within = hue % HUES_PER_SECTOR;
  const fraction = within === 0 ? 0 : 6 * within + 3;
  const dimmed = (share: number): number => (value * (255 - share)) >> 8;
  const lowest = dimmed(saturation);
  const falling = dimmed((saturation * fraction) >> 8);
  const rising = dimmed((saturation * (255 - fraction)) >> 8);
  const sectors: Colour[] = [
    [value, rising, lowest],
    [falling, value, lowest],
    [lowest, value, rising],
    [lowest, falling, value],
    [rising, lowest, value],
    [value, lowest, falling],
  ];
  return sectors[Math.floor(hue / HUES_PER_SECTOR)];
}
