import { BUTTON, BUTTON_STATES, SLEEP_MINUTES, type Devices } from "../devices/devices.js";
import { INPUT, INPUT_COUNT, isColorSensor } from "../devices/inputs.js";
import { MODULES, type ModuleName } from "../devices/io-map.js";
import { Status } from "../devices/messages.js";
import { BUTTONS } from "../devices/script.js";
import { SOUND } from "../devices/speaker.js";
import type { Call, Fields } from "./call.js";

const MINUTE = 60_000;
const MAX_MAP_TRANSFER = 64;
const NO_MODULE = 0x90;
const OUT_OF_BOUNDS = 0x91;
const NOT_CALIBRATED = 0xc0;
const MAX_CALIBRATIONS = 64;
const MODULUS = 2 ** 31 - 1;
/** Red, green and blue from 0 to 255, for each colour that the sensor tells. */
const COLORS = [
  [20, 20, 20],
  [30, 60, 200],
  [40, 180, 60],
  [240, 220, 40],
  [220, 40, 30],
  [240, 240, 240],
];

/** Park and Miller's generator, which the enhanced firmware has too. */
function nextRandom({ rest }: Devices): number {
  return (rest.seed = (rest.seed * 48271) % MODULUS);
}

/** The part of a module's map that a call names, or else the call's status. */
function window(fields: Fields, devices: Devices, size: number): Uint8Array | number {
  const isWanted = (name: ModuleName): boolean =>
    Array.isArray(fields.values[1])
      ? `${name}.mod`.toLowerCase() === fields.text(1).toLowerCase()
      : MODULES[name][0] === fields.number(1);
  const name = (Object.keys(MODULES) as ModuleName[]).find(isWanted);
  if (size > MAX_MAP_TRANSFER) return Status.InvalidSize;
  if (!name) return NO_MODULE;
  const part = devices.mapOf(name).bytes.subarray(fields.index(2), fields.index(2) + size);
  return part.length < size ? OUT_OF_BOUNDS : part;
}

const readMap: Call[1] = (fields, devices) => {
  const part = window(fields, devices, fields.index(3));
  fields.answer(typeof part === "number" ? part : Status.Success);
  fields.set(4, typeof part === "number" ? [] : part);
};

const writeMap: Call[1] = (fields, devices) => {
  const part = window(fields, devices, fields.list(3).length);
  fields.answer(typeof part === "number" ? part : Status.Success);
  if (typeof part === "number") return;
  part.set(fields.list(3));
  devices.rest.hasDrawn ||= part.buffer === devices.canvas.bands.buffer;
  devices.speaker.update(devices.rest.time);
};

export const SYSTEM: Record<string, Call> = {
  IOMapRead: ["nanna", readMap],
  IOMapReadByID: ["nnnna", readMap],
  IOMapWrite: ["nana", writeMap],
  IOMapWriteByID: ["nnna", writeMap],
  GetStartTick: ["n", (fields) => fields.answer(0)],
  KeepAlive: ["n", (fields, { maps }) => fields.answer(maps.Ui.get(SLEEP_MINUTES) * MINUTE)],
  SetSleepTimeout: [
    "nn",
    (fields, { maps }) => maps.Ui.set(SLEEP_MINUTES, fields.index(1) / MINUTE),
  ],
  RandomNumber: ["n", (fields, devices) => fields.answer(((nextRandom(devices) >> 8) << 16) >> 16)],
  ReadSemData: [
    "nn",
    (fields, { rest }) => fields.answer(rest.semaphores[Number(fields.number(1) !== 0)]),
  ],
  SoundGetState: [
    "nn",
    (fields, { maps }) => fields.answer(maps.Sound.get(SOUND.state), maps.Sound.get(SOUND.flags)),
  ],

  RandomEx: [
    "nn",
    (fields, devices) => {
      const { rest } = devices;
      if (fields.number(1) === 0) return fields.answer(nextRandom(devices));
      const seed = fields.number(0) < 0 ? rest.lastSeed : fields.number(0) || rest.time;
      fields.answer((rest.seed = rest.lastSeed = seed % MODULUS || 1));
    },
  ],

  MemoryManager: [
    "nnnn",
    (fields, _, { memory }) =>
      fields.answer(Status.Success, fields.number(1), memory.used, memory.used),
  ],

  SoundPlayTone: [
    "nnnnn",
    (fields, { speaker, rest }) => {
      speaker.playTone(
        fields.index(1),
        fields.index(2),
        fields.number(3) !== 0,
        fields.index(4),
        rest.time,
      );
      fields.answer(Status.Success);
    },
  ],

  SoundPlayFile: [
    "nann",
    (fields, { speaker, rest }) => {
      speaker.playFile(fields.text(1), fields.number(2) !== 0, fields.index(3), rest.time);
      fields.answer(Status.Success);
    },
  ],

  SoundSetState: [
    "nnn",
    (fields, { maps, speaker, rest }) => {
      maps.Sound.set(SOUND.state, fields.number(1));
      maps.Sound.set(SOUND.flags, fields.number(2));
      fields.answer(fields.number(1));
      speaker.update(rest.time);
    },
  ],

  ReadButton: [
    "nnnnn",
    (fields, { maps: { Button } }) => {
      const index = fields.index(1);
      if (index >= BUTTONS.length) return fields.answer(Status.InvalidPort, index, 0, 0);
      fields.answer(
        Status.Success,
        index,
        Button.bytes[BUTTON_STATES + index] >> 7,
        Button.get(BUTTON.releases, index),
      );
      if (fields.number(4) === 0) return;
      for (const counter of [BUTTON.releases, BUTTON.shortReleases, BUTTON.longReleases])
        Button.set(counter, 0, index);
    },
  ],

  ColorSensorRead: [
    "nnnaaan",
    (fields, { maps: { Input }, inputs }) => {
      const port = fields.index(1);
      if (port >= INPUT_COUNT) return fields.answer(Status.InvalidChannel);
      const isReady = isColorSensor(Input.get(INPUT.type, port)) && !Input.get(INPUT.invalid, port);
      const scaled = [...COLORS[inputs.sensors[port].color - 1], 0];
      fields.answer(Status.Success, port, Input.get(INPUT.scaled, port));
      for (const at of [3, 4])
        fields.set(
          at,
          scaled.map((value) => 4 * value),
        );
      fields.set(5, scaled);
      fields.set(6, !isReady);
    },
  ],

  WriteSemData: [
    "nnnn",
    (fields, { rest: { semaphores } }) => {
      const which = Number(fields.number(1) !== 0);
      if (fields.number(3)) semaphores[which] &= ~fields.number(2);
      else semaphores[which] |= fields.number(2);
      fields.answer(semaphores[which]);
    },
  ],

  ComputeCalibValue: [
    "nan",
    (fields, { rest }) => {
      const known = rest.calibrations.find(({ name }) => name === fields.text(1));
      const { min, max } = known ?? { min: 0, max: 1023 };
      fields.answer(known ? Status.Success : NOT_CALIBRATED);
      fields.set(
        2,
        Math.max(0, Math.min(100, Math.trunc(((fields.number(2) - min) * 100) / (max - min || 1)))),
      );
    },
  ],

  UpdateCalibCache: [
    "nann",
    (fields, { rest }) => {
      const name = fields.text(1);
      const others = rest.calibrations
        .filter((each) => each.name !== name)
        .slice(-MAX_CALIBRATIONS);
      rest.calibrations = [...others, { name, min: fields.number(2), max: fields.number(3) }];
      fields.answer(Status.Success);
    },
  ],

  DatalogWrite: [
    "na",
    (fields, { host }) => {
      host.datalog?.(fields.bytes(1));
      fields.answer(Status.Success);
    },
  ],

  // No computer has set the clock. The two times are the last fields, since nbc leaves the first out.
  DatalogGetTimes: [
    "nn",
    (fields) => {
      for (const back of [1, 2]) fields.set(fields.values.length - back, 0);
    },
  ],
};
