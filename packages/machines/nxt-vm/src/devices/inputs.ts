import { clamp } from "@vm/binary";
import { stored } from "@vm/machine";
import type { Change, Sensed } from "../contract.js";
import type { Field, IoMap } from "./io-map.js";

export const INPUT_COUNT = 4;

export const INPUT = {
  type: [8, 1],
  mode: [9, 1],
  raw: [2, 2],
  normalized: [4, 2],
  scaled: [6, 2, true],
  invalid: [16, 1],
} as const satisfies Record<string, Field>;

/** The properties of `setin` and `getin`. A property's id is its index here. */
export const INPUT_PROPERTIES: readonly Field[] = /* @__PURE__ */ Object.values(INPUT);

export enum SensorType {
  Touch = 1,
  Reflection = 3,
  LightActive = 5,
  LightInactive = 6,
  SoundDb = 7,
  SoundDba = 8,
  Custom = 9,
  LowSpeed = 10,
  LowSpeed9V = 11,
  ColorFull = 13,
  ColorNone = 17,
}

enum Mode {
  Raw = 0x00,
  Boolean = 0x20,
  Transitions = 0x40,
  Periods = 0x60,
  Percent = 0x80,
  Celsius = 0xa0,
  Fahrenheit = 0xc0,
  Angle = 0xe0,
}

/** What a port senses, and how it was set up when it last looked. */
export interface Sensor {
  raw: number;
  /** Set if the reading was given as a percentage, whose raw value depends on the sensor's type. */
  percent: number | undefined;
  distance: number;
  color: number;
  celsius: number;
  setup: number;
  edges: number;
}

export const SENSOR = stored.record<Sensor>({
  raw: stored.number,
  percent: stored.optional(stored.number),
  distance: stored.number,
  color: stored.integer(1, 6),
  celsius: stored.number,
  setup: stored.number,
  edges: stored.integer(0, 1),
});

const FULL = 1023;
const PRESSED = 183;
const BOOLEAN: Field = [10, 1];
/** The raw readings of the brightest and darkest light, or the loudest and quietest sound. */
const RANGES: Partial<Record<SensorType, [most: number, least: number]>> = {
  [SensorType.Reflection]: [314, FULL],
  [SensorType.LightActive]: [163, 900],
  [SensorType.LightInactive]: [163, 900],
  [SensorType.SoundDb]: [132, 1018],
  [SensorType.SoundDba]: [132, 1018],
};

/** Red, green and blue from 0 to 255, for each colour that the sensor tells. */
const COLORS = [
  [20, 20, 20],
  [30, 60, 200],
  [40, 180, 60],
  [240, 220, 40],
  [220, 40, 30],
  [240, 240, 240],
];
/** Where the map has a port's colour readings. */
const COLOR_RECORDS = { start: 132, size: 84 };

/** The raw, normalised and scaled readings of a colour: red, green, blue, and with no light. */
export function colorReadings(color: number): number[][] {
  const scaled = [...COLORS[color - 1], 0];
  const raw = scaled.map((value) => 4 * value);
  return [raw, raw, scaled];
}

export const isColorSensor = (type: number): boolean =>
  type >= SensorType.ColorFull && type <= SensorType.ColorNone;

/** The sensors of LEGO's usual robot, by their ports. */
export const USUAL_SENSORS = [
  SensorType.Touch,
  SensorType.SoundDb,
  SensorType.LightActive,
  SensorType.LowSpeed9V,
];

function rangeOf(type: SensorType): [most: number, least: number] {
  return RANGES[type] ?? (isColorSensor(type) ? [0, FULL] : [FULL, 0]);
}

/** How far up its range a sensor of a type reads, where 1 is the top. */
function shareOf({ raw, percent }: Sensor, type: SensorType): number {
  const [most, least] = rangeOf(type);
  return percent === undefined ? (raw - least) / (most - least) : percent / 100;
}

/** The four input ports. */
export class Inputs {
  sensors: Sensor[] = Array.from({ length: INPUT_COUNT }, () => {
    return {
      raw: FULL,
      percent: undefined,
      distance: 255,
      color: 1,
      celsius: 20,
      setup: 0,
      edges: 0,
    };
  });

  constructor(private readonly map: IoMap) {
    this.refresh();
  }

  apply(port: number, { pressed, raw, percent, distance, color, celsius, turn }: Change): void {
    const sensor = this.sensors[port];
    const reading = pressed === undefined ? raw : pressed ? PRESSED : FULL;
    if (reading !== undefined || percent !== undefined) sensor.percent = percent;
    sensor.raw = reading ?? sensor.raw;
    sensor.distance = distance ?? sensor.distance;
    sensor.color = color ?? sensor.color;
    sensor.celsius = celsius ?? sensor.celsius;
    this.#sample(sensor, port);
    if (this.#modeOf(port) === Mode.Angle) this.map.add(INPUT.scaled, turn ?? 0, port);
  }

  sensed(): Sensed["ports"] {
    return this.sensors.map((sensor, port) => {
      const type: SensorType = this.map.get(INPUT.type, port) || USUAL_SENSORS[port];
      const percent = Math.round(100 * clamp(shareOf(sensor, type), 0, 1));
      const { distance, color } = sensor;
      return { pressed: this.map.get(BOOLEAN, port) === 1, percent, distance, color };
    });
  }

  /** What the firmware does between two milliseconds. */
  refresh(): void {
    this.sensors.forEach((sensor, port) => {
      this.#sample(sensor, port);
      this.map.set(INPUT.invalid, 0, port);
    });
  }

  #modeOf(port: number): Mode {
    return this.map.get(INPUT.mode, port) & Mode.Angle;
  }

  #sample(sensor: Sensor, port: number): void {
    const { map } = this;
    const [type, mode]: [SensorType, Mode] = [map.get(INPUT.type, port), this.#modeOf(port)];
    const [most, least] = rangeOf(type);
    const share = shareOf(sensor, type);
    const normalized = Math.ceil(clamp(share, 0, 1) * FULL - 1e-9);
    const raw = Math.round(least + share * (most - least));
    map.set(INPUT.raw, raw, port);
    map.set(INPUT.normalized, normalized, port);

    const was = map.get(BOOLEAN, port);
    const is = raw < 0.45 * FULL ? 1 : raw > 0.55 * FULL ? 0 : was;
    map.set(BOOLEAN, is, port);
    const isNew = sensor.setup !== ((type << 8) | mode);
    sensor.setup = (type << 8) | mode;
    const edges = isNew ? 0 : sensor.edges + (was ^ is);
    sensor.edges = edges & 1;
    const count = isNew ? 0 : map.get(INPUT.scaled, port);
    const scaled = {
      [Mode.Raw]: normalized,
      [Mode.Boolean]: is,
      [Mode.Transitions]: isNew ? 0 : count + (was ^ is),
      [Mode.Periods]: count + (edges >> 1),
      [Mode.Percent]: (normalized * 100) / FULL,
      [Mode.Celsius]: Math.round(10 * sensor.celsius),
      [Mode.Fahrenheit]: Math.round(18 * sensor.celsius + 320),
      [Mode.Angle]: count,
    }[mode];
    map.set(INPUT.scaled, type === SensorType.ColorFull ? sensor.color : scaled, port);
    if (!isColorSensor(type)) return;
    const start = COLOR_RECORDS.start + port * COLOR_RECORDS.size;
    colorReadings(sensor.color)
      .flat()
      .forEach((value, at) => map.set([start + 2 * at, 2], value));
  }
}
