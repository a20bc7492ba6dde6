import { OptionError } from "@vm/machine";
import {
  createDecoder,
  describeMessages,
  encode,
  expectationOf,
  Simulator,
  SWITCH_COUNT,
} from "@vm/pkone-protocol";
import type {
  Board,
  BoardOptions,
  Command,
  Input,
  Message,
  Reply,
  SimulatorOptions,
} from "@vm/pkone-protocol";
import { createSieve } from "@vm/pkone-protocol/recording";
import type { Adapter } from "../adapter.js";
import type { ControlGroup } from "../protocol.js";

const SERVOS = [11, 12, 13, 14];
const GROUPS = 8;
const GROUP_SIZE = 64;

const examples: { host: Command[]; device: Reply[] } = {
  host: [
    { type: "get-controller" },
    {
      type: "configure-coil",
      address: 0,
      coil: 4,
      pulseMs: 75,
      pulsePower: 99,
      holdPower: 30,
      recycleMs: 150,
    },
    { type: "hold-coil", address: 0, coil: 4 },
    { type: "set-pixel", address: 1, group: 1, led: 1, colour: [255, 80, 0], fadeMs: 500 },
    { type: "start-watchdog", timeoutMs: 2000 },
  ],
  device: [
    { type: "controller", firmware: "1.1", hardware: 2 },
    { type: "switch", address: 0, switch: 17, active: true },
    { type: "ack", opcode: "PCP" },
  ],
};

export const adapter: Adapter = {
  protocol: {
    baudRate: 115_200,
    examples,
    describeMessages,
    createDecoder: (from) => createDecoder(from),
    createSieve,
    encode: (message, from) => encode(message as Message, from),
    expectationOf: (message) => expectationOf(message as Command),
    simulate(clock, { dialect, boards }: Pick<SimulatorOptions, "dialect"> & { boards?: string }) {
      const device = new Simulator({
        clock,
        dialect,
        boards: boards?.split(",").flatMap(readBoard),
      });
      const describe = (): string[] => [
        `watchdog ${device.isWatching ? "running" : "stopped"}`,
        ...device.boards.flatMap((board) => describeBoard(device, board)),
      ];
      const extensions = device.boards.filter(({ kind }) => kind === "extension");
      return {
        device,
        describe,
        onIgnored: (listener) => device.on("ignored", listener),
        onEvent: (listener) => device.on("event", listener),
        onHint: (listener) => device.on("hint", (hint) => listener(`${hint}; try --dialect mpf`)),
        apply: (input) => device.apply(input as Input),
        controls: () => extensions.map(({ address }) => switchesOf(device, address)),
      };
    },
  },
};

function readBoard(text: string, address: number): BoardOptions[] {
  const word = text.trim().toLowerCase();
  if (word === "none") return [];
  if (word === "extension" && address < 8) return [{ address, kind: "extension" }];
  if ((word === "rgb" || word === "rgbw") && address < 4)
    return [{ address, kind: "lightshow", leds: word }];
  throw new OptionError(
    `address ${address} cannot have "${text}": 0 to 7 take extension or none, and 0 to 3 also rgb or rgbw`,
  );
}

function switchesOf(nano: Simulator, address: number): ControlGroup {
  const closed = nano.switches(address);
  const controls = Array.from({ length: SWITCH_COUNT }, (_, index) => {
    const isOn = closed.includes(index + 1);
    const input: Input = { type: "set-switch", address, switch: index + 1, active: !isOn };
    return { label: String(input.switch), isOn, input };
  });
  return { title: `Switches of board ${address}`, controls };
}

function describeBoard(nano: Simulator, { address, kind }: Board): string[] {
  const list = (items: unknown[]): string => items.join(" ") || "none";
  if (kind === "extension") {
    return [
      `${address} Extension`,
      `  closed switches  ${list(nano.switches(address))}`,
      `  coil power       ${list(nano.coils(address))}`,
      `  servos           ${list(SERVOS.map((servo) => nano.servo(address, servo) ?? "-"))}`,
    ];
  }
  const groups = Array.from({ length: GROUPS }, (_, group) => {
    const isLit = (led: number): boolean => nano.pixel(address, group + 1, led + 1).some(Boolean);
    return `  group ${group + 1}  ${Array.from({ length: GROUP_SIZE }, (_, led) => (isLit(led) ? "●" : "·")).join("")}`;
  });
  return [
    `${address} Lightshow`,
    `  lit LEDs  ${list(nano.leds(address))}`,
    ...groups.filter((row) => row.includes("●")),
  ];
}
