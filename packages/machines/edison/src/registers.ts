/** One register of a module. */
export type Register = readonly [offset: number, size: 1 | 2 | 4, access?: "read-only"];

/** A module's registers, under the names that listings use. */
export type Registers = Readonly<Record<string, Register>>;

const LIGHT: Registers = { status: [0, 1], output: [1, 1], lightlevel: [2, 2, "read-only"] };
const MOTOR: Registers = { status: [0, 1], control: [1, 1], distance: [2, 2] };

/** The types that `DEVICE` takes, and the built-in modules, whose names start with `_`. */
export const MODULE_TYPES = {
  tracker: LIGHT,
  led: LIGHT,
  "motor-a": MOTOR,
  "motor-b": MOTOR,
  irrx: {
    status: [0, 1],
    action: [1, 1],
    check: [2, 1],
    match: [3, 1, "read-only"],
    // The specification makes it read-only, but EdPy's library clears it.
    char: [4, 1],
  },
  beeper: {
    status: [0, 1],
    action: [1, 1],
    freq: [2, 2],
    duration: [4, 2],
    tunecode: [6, 1],
    tunestring: [7, 1],
    tempo: [8, 2],
  },
  irtx: { action: [0, 1], char: [1, 1] },
  _index: {
    action: [0, 1],
    "8b1cursor": [1, 1],
    "8b1step": [2, 1],
    "8b1window": [3, 1],
    "8b2cursor": [4, 1],
    "8b2step": [5, 1],
    "16b1cursor": [6, 1],
    "16b1step": [7, 1],
    "16b1window": [8, 2],
    "16b2cursor": [10, 1],
    "16b2step": [11, 1],
    "16b1temp": [12, 2],
    "16b2temp": [14, 2],
  },
  // The specification lacks the last two, from which EdPy's library takes random numbers and keys.
  _devices: { status: [0, 1], random: [1, 1], drawn: [12, 1], button: [13, 1] },
  _timers: { status: [0, 1], action: [1, 1], pause: [2, 2], oneshot: [4, 2], system: [6, 4] },
  _cpu: {
    acc: [0, 2],
    flags: [2, 1, "read-only"],
    counter: [3, 1],
    pc: [4, 2],
    sp: [6, 2, "read-only"],
  },
} as const satisfies Record<string, Registers>;

export type ModuleType = keyof typeof MODULE_TYPES;

/** A module at its place in a robot. */
export interface Device {
  type: ModuleType;
  module: number;
  name: string;
}

/** An Edison's modules, as EdPy names them. Section 6.1 has left and right the wrong way round. */
export const DEVICES: readonly Device[] = [
  { type: "tracker", module: 0, name: "LINE_TRACKER1" },
  { type: "led", module: 1, name: "Right_LED" },
  { type: "motor-a", module: 3, name: "Right_Motor" },
  { type: "irrx", module: 5, name: "IR_RECEIVER1" },
  { type: "beeper", module: 6, name: "SOUNDER1" },
  { type: "irtx", module: 7, name: "IR_TRANSMITTER1" },
  { type: "motor-b", module: 8, name: "Left_Motor" },
  { type: "led", module: 11, name: "Left_LED" },
  { type: "_index", module: 12, name: "_index" },
  { type: "_devices", module: 13, name: "_devices" },
  { type: "_timers", module: 14, name: "_timers" },
  { type: "_cpu", module: 15, name: "_cpu" },
];

export function isBuiltIn(type: string): boolean {
  return type.startsWith("_");
}

export function registersOf(type: ModuleType): Registers {
  return MODULE_TYPES[type];
}

/** A register as a listing names it, such as `%Left_LED:output`, or `%2f` if an Edison has none there. */
export function formatRegister(address: number): string {
  const device = DEVICES.find(({ module }) => module === address >> 4);
  const registers = device ? Object.entries(registersOf(device.type)) : [];
  const name = registers.find(([, [offset]]) => offset === (address & 0xf))?.[0];
  // EdPy has no names for the last registers of `_devices`.
  const isNamed = device && name && !(device.type === "_devices" && (address & 0xf) > 1);
  return isNamed ? `%${device.name}:${name}` : `%${address.toString(16).padStart(2, "0")}`;
}
