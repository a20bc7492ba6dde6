import { countOf } from "@vm/asm";
import { integerOption } from "@vm/machine";
import {
  createDecoder,
  describeMessages,
  encode,
  expectationOf,
  Simulator,
} from "@vm/serial-loader";
import type { DeviceMessage, Dialect, HostMessage } from "@vm/serial-loader";
import type { Input, Message, Program } from "@vm/serial-loader";
import type { Adapter, Sink } from "../adapter.js";
import type { ControlGroup } from "../protocol.js";
import { flashing } from "./flash.js";

interface SimulateOptions {
  dialect?: Dialect;
  origin?: number;
  memorySize?: number;
  save?: Sink;
}

const examples: { host: HostMessage[]; device: DeviceMessage[] } = {
  host: [
    { type: "ping" },
    { type: "download", address: 0x800, size: 4 },
    { type: "send-data", data: Uint8Array.of(1, 2, 3, 4) },
    { type: "get-status" },
    { type: "run", address: 0x800 },
  ],
  device: [{ type: "ack" }, { type: "status", status: "success" }],
};

export const adapter: Adapter = {
  protocol: {
    baudRate: 9600,
    // Opening its port resets an Arduino Nano, which then takes about 1.6 seconds to start.
    bootWait: 2000,
    examples,
    describeMessages,
    // The others have no checksum, or hold any bytes.
    isTelling: ({ type }) => !["ack", "nak", "auto-baud", "packet"].includes(type),
    createDecoder: (from, options) => createDecoder(from, options),
    encode: (message, from, options) => encode(message as Message, from, options),
    expectationOf: (message) => expectationOf(message as HostMessage),

    simulate(_, { save, ...options }: SimulateOptions) {
      integerOption("memorySize", options.memorySize ?? 1, 1, 2 ** 28);
      let ran = "nothing yet";
      const onRun = ({ entry, address, image }: Program): void => {
        ran = `${countOf(image.length, "byte")} at 0x${address.toString(16)}, from 0x${entry.toString(16)}`;
        save?.write(image);
      };
      const device = new Simulator({ ...options, onRun });
      const describe = (): string[] => [
        `status   ${device.status}`,
        `expects  ${countOf(device.remaining, "byte")}`,
        `has run  ${ran}`,
      ];
      return {
        device,
        describe,
        onIgnored: (listener) => device.on("ignored", listener),
        onEvent: (listener) => device.on("event", listener),
        apply: (input) => device.apply(input as Input),
        controls: () => [controlsOf(device)],
      };
    },

    ...flashing,
  },
};

function controlsOf({ isMemoryFaulty }: Simulator): ControlGroup {
  const fault: Input = { type: "set-memory-fault", active: !isMemoryFaulty };
  const controls = [
    { label: "Reset", input: { type: "reset" } },
    { label: "Faulty memory", isOn: isMemoryFaulty, input: fault },
  ];
  return { title: "The board", controls };
}
