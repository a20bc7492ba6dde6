import {
  createDecoder,
  describeMessages,
  encode,
  expectationOf,
  Simulator,
} from "@vm/deltarobot-protocol";
import type { DeviceMessage, Dialect, HostMessage } from "@vm/deltarobot-protocol";
import type { Input, Message, Report } from "@vm/deltarobot-protocol";
import { createSieve } from "@vm/deltarobot-protocol/recording";
import type { Adapter } from "../adapter.js";
import type { ControlGroup } from "../protocol.js";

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
    describeMessages,
    // A host may acknowledge too, but nothing waits for that.
    isTelling: (message, from) => from === "device" || !("opcode" in message),
    createDecoder: (from) => createDecoder(from),
    createSieve,
    encode: (message, from) => encode(message as Message, from),
    expectationOf: (message) => expectationOf(message as HostMessage),
    simulate(clock, { dialect }) {
      const device = new Simulator({ clock, dialect: dialect as Dialect | undefined });
      return {
        device,
        describe: () => describe(device.report),
        onIgnored: (listener) => device.on("ignored", listener),
        onEvent: (listener) => device.on("event", listener),
        apply: (input) => device.apply(input as Input),
        controls: () => controlsOf(device),
      };
    },
  },
};

function controlsOf({ heldStops }: Simulator): ControlGroup[] {
  const stops = heldStops.map((isOn, arm) => {
    const input: Input = { type: "set-stop", arm, active: !isOn };
    return { label: "ABC"[arm], isOn, input };
  });
  const buttons = [
    { label: "Jam", input: { type: "fail" } },
    { label: "Reset", input: { type: "reset" } },
  ];
  return [
    { title: "Hold an end switch", controls: stops },
    { title: "The robot", controls: buttons },
  ];
}

function describe({ state, stops, position }: Report): string[] {
  const arms = position.map((value, arm) => {
    const place = Number.isNaN(value) ? "unknown" : `${value.toFixed(1)} mm`;
    return `arm ${"ABC"[arm]}  ${place}${stops[arm] ? ", at its stop" : ""}`;
  });
  return [`state  ${state}`, ...arms];
}
