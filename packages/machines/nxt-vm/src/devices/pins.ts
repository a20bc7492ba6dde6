import type { Devices } from "./devices.js";
import { INPUT, SensorType } from "./inputs.js";
import type { Field } from "./io-map.js";

export enum PinCommand {
  Direction,
  Set,
  Clear,
  Read,
}

export const BOTH_PINS = 3;

const DIRECTIONS: Field = [11, 1];
const READING: Field = [12, 1];
const LEVELS: Field = [13, 1];

export function hasCustomSensor({ maps, rest }: Devices, port: number): boolean {
  return port < rest.pins.length && maps.Input.get(INPUT.type, port) === SensorType.Custom;
}

/** A pin has the brick's level if the brick drives it, and else the sensor's. */
export function readPins({ rest }: Devices, port: number): number {
  const { outputs, levels, sensed } = rest.pins[port];
  return (levels & outputs) | (sensed & ~outputs);
}

/** Between two milliseconds, a custom sensor's pins go back to what the map says, and are read. */
export function refreshPins(devices: Devices): void {
  const { Input } = devices.maps;
  devices.rest.pins.forEach((pins, port) => {
    const isCustom = hasCustomSensor(devices, port);
    pins.outputs = isCustom ? Input.get(DIRECTIONS, port) & BOTH_PINS : 0;
    if (!isCustom) return;
    pins.levels = (pins.levels & ~pins.outputs) | (Input.get(LEVELS, port) & pins.outputs);
    Input.set(READING, (Input.get(READING, port) & ~BOTH_PINS) | readPins(devices, port), port);
  });
}
