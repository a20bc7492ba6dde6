import { createDecoder, encode, Simulator } from "@vm/deltarobot-protocol";
import type { DeviceMessage, Dialect, HostMessage, Message, Report } from "@vm/deltarobot-protocol";
import type { Adapter } from "../adapter.js";

const examples: { host: HostMessage[]; device: DeviceMessage[] } = {
  host: [
    { type: "home" },
    { type: "move", position: [10, 20.5, 30] },
    { type: "status" },
    { type: "cancel" },
  ],
  device: [
    { type: "ack", opcode: "H" },
    {
      type: "report",
      layout: "firmware",
      state: "homing",
      stops: [true, false, false],
      position: [NaN, NaN, NaN],
    },
  ],
};

export const adapter: Adapter = {
  protocol: {
    baudRate: 115_200,
    examples,
    createDecoder: (from) => createDecoder(from),
    encode: (message, from) => encode(message as Message, from),
    simulate(clock, { dialect }) {
      const device = new Simulator({ clock, dialect: dialect as Dialect | undefined });
      return { device, describe: () => describe(device.report) };
    },
  },
};

function describe({ state, stops, position }: Report): string[] {
  const arms = position.map((value, arm) => {
    const place = Number.isNaN(value) ? "unknown" : `${value.toFixed(1)} mm`;
    return `arm ${"ABC"[arm]}  ${place}${stops[arm] ? ", at its stop" : ""}`;
  });
  return [`state  ${state}`, ...arms];
}
