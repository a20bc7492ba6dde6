import type { Side } from "@vm/link";
import {
  COIL_COUNT,
  GROUP_COUNT,
  GROUP_SIZE,
  LED_COUNT,
  SERVOS,
  SWITCH_COUNT,
  type Fields,
} from "./fields.js";
import type { Board, BoardQuery, CoilCommand, Message, NoBoard, PlainCommand } from "./messages.js";
import type { ResetDone, SetServo } from "./messages.js";

/** How one opcode's message lies on the wire. */
export interface Layout {
  opcode: string;
  types: Message["type"][];
  /** The size of its colours, where another opcode has the same type. */
  channels?: number;
  fields(at: Fields): Message;
}

const ANIMATIONS = ["off", "on", "blink", "fade"] as const;
const BOARD_KINDS = [
  ["X", "extension"],
  ["L", "lightshow"],
] as const;

const address = (at: Fields): number => at.digits("address", 1, 0, 7);
const lightshow = (at: Fields): number => at.digits("address", 1, 0, 3);
const coil = (at: Fields): number => at.digits("coil", 2, 1, COIL_COUNT);
const group = (at: Fields): number => at.digits("group", 1, 1, GROUP_COUNT);
const pixel = (at: Fields, name = "led"): number => at.digits(name, 2, 1, GROUP_SIZE);
const pulseMs = (at: Fields): number => at.digits("pulseMs", 3, 0, 250);
const power = (at: Fields, name: string): number => at.digits(name, 2, 0, 99);
const recycleMs = (at: Fields): number => at.digits("recycleMs", 3, 0, 500);

function layout<Type extends Message["type"]>(
  opcode: string,
  type: Type,
  fields: (at: Fields, type: Type) => Message,
): Layout {
  return { opcode, types: [type], fields: (at) => fields(at, type) };
}

const plain = (_: Fields, type: PlainCommand["type"] | "watchdog-timeout"): Message => ({ type });
const onBoard = (at: Fields, type: BoardQuery["type"]): Message => ({ type, address: address(at) });
const onCoil = (at: Fields, type: CoilCommand["type"]): Message => ({
  type,
  address: address(at),
  coil: coil(at),
});

function pixelLayouts(channels: number, [animate, one, batch, fill]: string[]): Layout[] {
  return [
    layout(animate, "animate-pixel", (at, type) => ({
      type,
      address: lightshow(at),
      group: group(at),
      led: pixel(at),
      animation: at.choice("animation", ANIMATIONS),
      colour: at.colour("colour", channels),
      secondColour: at.colour("secondColour", channels),
      timeMs: at.time("timeMs"),
    })),
    layout(one, "set-pixel", (at, type) => ({
      type,
      address: lightshow(at),
      group: group(at),
      led: pixel(at),
      colour: at.colour("colour", channels),
      fadeMs: at.time("fadeMs"),
    })),
    layout(batch, "set-pixels", (at, type) => {
      const [address, groupNumber, firstLed] = [lightshow(at), group(at), pixel(at, "firstLed")];
      const count = at.count("colours", GROUP_SIZE + 1 - firstLed);
      const fadeMs = at.time("fadeMs");
      return {
        type,
        address,
        group: groupNumber,
        firstLed,
        fadeMs,
        colours: at.colours("colours", count, channels),
      };
    }),
    layout(fill, "fill-pixels", (at, type) => ({
      type,
      address: lightshow(at),
      group: group(at),
      colour: at.colour("colour", channels),
    })),
  ].map((entry) => ({ ...entry, channels }));
}

function servoFields(at: Fields, type: "set-servo"): SetServo {
  const [board, servo] = [address(at), at.digits("servo", 2, SERVOS.first, SERVOS.last)];
  return at.has("digits", 3, 3)
    ? { type, address: board, servo, position: at.digits("position", 3, 0, 250), digits: 3 }
    : { type, address: board, servo, position: at.digits("position", 2, 3, 27) };
}

function boardFields(at: Fields): Board | NoBoard {
  const place = address(at);
  if (
    at.word("type", [
      ["N", "no-board"],
      ["", "board"],
    ]) === "no-board"
  )
    return { type: "no-board", address: place };
  const kind = at.word("kind", BOARD_KINDS);
  const board: Board = {
    type: "board",
    address: place,
    kind,
    firmware: at.version("firmware", "F"),
    hardware: at.tagged("hardware", "H"),
  };
  if (kind === "extension" && at.has("power48v", 1))
    board.power48v = at.word("power48v", [
      ["PY", true],
      ["PN", false],
    ]);
  if (kind === "lightshow" && at.has("leds", 1))
    board.leds = at.word("leds", [
      ["RGBW", "rgbw"],
      ["RGB", "rgb"],
    ] as const);
  return board;
}

function resetFields(at: Fields, type: "reset-done"): ResetDone {
  if (at.has("address", 2))
    return { type, address: address(at), kind: at.word("kind", BOARD_KINDS) };
  return at.has("kind", 1) ? { type, kind: at.word("kind", [["N", "nano"]] as const) } : { type };
}

const COMMANDS: Layout[] = [
  layout("PCN", "get-controller", plain),
  layout("PCB", "get-board", onBoard),
  layout("PSA", "get-switches", onBoard),
  layout("PRS", "reset", plain),
  layout("PWS", "start-watchdog", (at, type) => ({
    type,
    timeoutMs: at.digits("timeoutMs", 4, 0, 9999),
  })),
  layout("PWF", "stop-watchdog", plain),
  layout("PWD", "feed-watchdog", plain),
  layout("PCC", "configure-coil", (at, type) => ({
    type,
    address: address(at),
    coil: coil(at),
    pulseMs: pulseMs(at),
    pulsePower: power(at, "pulsePower"),
    holdPower: power(at, "holdPower"),
    recycleMs: recycleMs(at),
  })),
  layout("PCP", "pulse-coil", onCoil),
  layout("PCH", "hold-coil", onCoil),
  layout("PCR", "release-coil", onCoil),
  layout("PHR", "set-rule", (at, type) => ({
    type,
    address: address(at),
    coil: coil(at),
    mode: at.digits("mode", 1, 1, 5),
    switch1: at.digits("switch1", 2, 0, SWITCH_COUNT),
    switch1Inverted: at.flag("switch1Inverted"),
    switch2: at.digits("switch2", 2, 0, SWITCH_COUNT),
    switch2Inverted: at.flag("switch2Inverted"),
    delayMs: at.digits("delayMs", 3, 0, 999),
    pulseMs: pulseMs(at),
    pulsePower: power(at, "pulsePower"),
    holdPower: power(at, "holdPower"),
    recycleMs: recycleMs(at),
  })),
  layout("PHD", "delete-rule", onCoil),
  layout("PSC", "set-servo", servoFields),
  layout("PLS", "set-led", (at, type) => ({
    type,
    address: lightshow(at),
    led: at.digits("led", 2, 1, LED_COUNT),
    on: at.flag("on"),
  })),
  layout("PLO", "set-all-leds", (at, type) => ({
    type,
    address: lightshow(at),
    on: at.flag("on"),
  })),
  ...pixelLayouts(3, ["PLW", "PLC", "PLB", "PLA"]),
  ...pixelLayouts(4, ["PWW", "PWC", "PWB", "PWA"]),
];

const REPLIES: Layout[] = [
  layout("PCN", "controller", (at, type) => ({
    type,
    firmware: at.version("firmware", "F"),
    hardware: at.tagged("hardware", "H"),
  })),
  { opcode: "PCB", types: ["board", "no-board"], fields: boardFields },
  layout("PSA", "switches", (at, type) => ({
    type,
    address: address(at),
    active: at.switches("active"),
  })),
  layout("PRS", "reset-done", resetFields),
  layout("PSW", "switch", (at, type) => ({
    type,
    address: address(at),
    switch: at.digits("switch", 2, 1, SWITCH_COUNT),
    active: at.flag("active"),
  })),
  layout("PWT", "watchdog-timeout", plain),
  layout("PXX", "failure", (at, type) => ({ type, code: at.digits("code", 4, 0, 9999) })),
];

/** Every command that has no reply of its own is acknowledged with its opcode. */
const ACKS = COMMANDS.filter(({ opcode }) => !REPLIES.some((reply) => reply.opcode === opcode)).map(
  ({ opcode }) => layout(opcode, "ack", (_, type) => ({ type, opcode })),
);

export const LAYOUTS: Record<Side, Layout[]> = { host: COMMANDS, device: [...REPLIES, ...ACKS] };

export const TERMINATOR = "E";
