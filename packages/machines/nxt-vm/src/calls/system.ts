import { clamp, signExtend } from "@vm/binary";
import { CLUMP_RECORD_SIZE } from "@vm/nxt-rxe";
import { BUTTON, BUTTON_STATES, type Devices } from "../devices/devices.js";
import { FileStatus } from "../devices/flash.js";
import { colorReadings, INPUT, INPUT_COUNT, isColorSensor } from "../devices/inputs.js";
import { MINUTE, SLEEP_MINUTES } from "../devices/io-map.js";
import { Status } from "../devices/messages.js";
import { findFirstModule, idOf, readMap, writeMap } from "../devices/modules.js";
import { BOTH_PINS, hasCustomSensor, PinCommand, readPins } from "../devices/pins.js";
import { BUTTONS } from "../devices/script.js";
import { SOUND } from "../devices/speaker.js";
import type { Call, Fields } from "./call.js";

const MAX_MAP_TRANSFER = { standard: 64, enhanced: 800 };
const NOT_CALIBRATED = 0xc0;
const MAX_CALIBRATIONS = 64;
const MODULUS = 2 ** 31 - 1;

/** Park and Miller's generator, which the enhanced firmware has too. */
function nextRandom({ rest }: Devices): number {
  return (rest.seed = (rest.seed * 48271) % MODULUS);
}

/** The id of the module that a call names. A name goes through the one search, and closes it. */
function moduleOf(fields: Fields, devices: Devices): [FileStatus, id?: number] {
  if (!Array.isArray(fields.values[1])) return [FileStatus.Success, fields.index(1)];
  const [status, name] = findFirstModule(devices, fields.text(1));
  devices.rest.moduleSearch.isOpen = false;
  return [status, name && idOf(name)];
}

const mapRead: Call[1] = (fields, devices) => {
  if (fields.index(3) > MAX_MAP_TRANSFER[devices.firmware]) {
    fields.set(4, []);
    return fields.answer(Status.InvalidSize);
  }
  const [found, id] = moduleOf(fields, devices);
  const [status, part] =
    id === undefined ? [found] : readMap(devices, id, fields.index(2), fields.index(3));
  fields.answer(status >> 8);
  if (part) fields.set(4, part);
};

const mapWrite: Call[1] = (fields, devices) => {
  const bytes = fields.bytes(3);
  if (bytes.length > MAX_MAP_TRANSFER[devices.firmware]) return fields.answer(Status.InvalidSize);
  const [found, id] = moduleOf(fields, devices);
  fields.answer((id === undefined ? found : writeMap(devices, id, fields.index(2), bytes)) >> 8);
};

export const SYSTEM: Record<string, Call> = {
  IOMapRead: ["nanna", mapRead],
  IOMapReadByID: ["nnnna", mapRead],
  IOMapWrite: ["nana", mapWrite],
  IOMapWriteByID: ["nnna", mapWrite],
  GetStartTick: ["n", (fields) => fields.answer(0)],
  KeepAlive: ["n", (fields, { maps }) => fields.answer(maps.Ui.get(SLEEP_MINUTES) * MINUTE)],
  SetSleepTimeout: [
    "nn",
    (fields, { maps }) =>
      maps.Ui.set(SLEEP_MINUTES, fields.index(1) && Math.max(1, fields.index(1) / MINUTE)),
  ],
  RandomNumber: ["n", (fields, devices) => fields.answer(signExtend(nextRandom(devices) >> 8, 16))],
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
    (fields, _, { memory: { used }, program }) => {
      const dataspace = used - program.clumps.length * CLUMP_RECORD_SIZE;
      fields.answer(Status.Success, fields.number(1), used, dataspace);
    },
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
      maps.Sound.set(SOUND.flags, maps.Sound.get(SOUND.flags) | fields.number(2));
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
      fields.answer(Status.Success, port, Input.get(INPUT.scaled, port));
      colorReadings(inputs.sensors[port].color).forEach((values, at) => fields.set(3 + at, values));
      fields.set(6, !isReady);
    },
  ],

  // The command's upper bits ask for a pause of up to 63 µs, which the clock is too coarse to show.
  InputPinFunction: [
    "nnnnn",
    (fields, devices) => {
      const [port, chosen] = [fields.index(2), fields.index(3) & BOTH_PINS];
      if (!hasCustomSensor(devices, port)) return fields.answer(Status.InvalidPort & 0xff);
      const command: PinCommand = fields.index(1) & 3;
      const pins = devices.rest.pins[port];
      const mix = (old: number, bits: number): number => (old & ~chosen) | (bits & chosen);
      fields.answer(Status.Success);
      if (command === PinCommand.Read)
        return fields.set(4, mix(fields.index(4), readPins(devices, port)));
      // Any bit above the pins makes them inputs.
      const isInput = command === PinCommand.Direction && (fields.index(3) & 0xff) > BOTH_PINS;
      pins.outputs = mix(pins.outputs, isInput ? 0 : BOTH_PINS);
      if (command !== PinCommand.Direction)
        pins.levels = mix(pins.levels, command === PinCommand.Set ? BOTH_PINS : 0);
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
      fields.set(2, clamp(Math.trunc(((fields.number(2) - min) * 100) / (max - min || 1)), 0, 100));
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
    (fields, { events, rest }) => {
      events.add({ type: "datalog", time: rest.time, message: fields.bytes(1) });
      fields.answer(Status.Success);
    },
  ],

  // The two times are the last fields, since nbc leaves the first out.
  DatalogGetTimes: [
    "nn",
    (fields, { rest }) =>
      rest.sync.forEach((time, at) => fields.set(fields.values.length - 2 + at, time)),
  ],
};
