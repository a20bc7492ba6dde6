import {
  createDecoder,
  describeMessages,
  encode,
  expectationOf,
  encodePanels,
  PORT,
  sceneOf,
  Simulator,
} from "@vm/flipdots-protocol";
import type {
  HostMessage,
  Message,
  Resolution,
  SimulatorOptions,
  Size,
} from "@vm/flipdots-protocol";
import { integerOption } from "@vm/machine";
import type { Adapter, Sink } from "../adapter.js";

interface SimulateOptions extends Omit<SimulatorOptions, "uids"> {
  uid?: string[];
  panels?: Sink;
}

const LONGEST_SIDE = 1024;
/** Few displays have more dots in a row or a column. */
const USUAL_SIDE = 255;
/** The dots take about this long to flip, so changes within it go out together. */
const PANEL_INTERVAL = 50;

const isOnWave = (x: number, y: number): boolean => Math.abs(y - 6.5 - 5 * Math.sin(x / 4.5)) < 1.5;

const examples: { host: HostMessage[]; device: Resolution[] } = {
  host: [
    { type: "uid", uid: "demo" },
    { type: "get-resolution" },
    { type: "light", x: 12, y: 5 },
    {
      type: "frame",
      pixels: Uint8Array.from({ length: 56 * 14 }, (_, dot) =>
        Number(isOnWave(dot % 56, Math.floor(dot / 56))),
      ),
    },
  ],
  device: [{ type: "resolution", width: 56, height: 14 }],
};

export const adapter: Adapter = {
  protocol: {
    baudRate: 57_600,
    port: PORT,
    examples,
    describeMessages: (from, options) => describeMessages(from, sizeOf(options)),
    isTelling: (message) => isTelling(message as Message),
    createDecoder: (from, options) => createDecoder(from, sizeOf(options)),
    encode: (message, from, options) => encode(message as Message, from, sizeOf(options)),
    expectationOf: (message) => expectationOf(message as HostMessage),

    simulate(clock, { uid, panels, ...options }: SimulateOptions) {
      const device = new Simulator({ ...options, ...sizeOf(options), uids: uid });
      let cancel: (() => void) | undefined;
      function writePanels(): void {
        cancel?.();
        cancel = undefined;
        panels?.write(encodePanels(device.display));
      }
      writePanels();
      if (panels) device.on("change", () => (cancel ??= clock.after(PANEL_INTERVAL, writePanels)));
      return {
        device,
        describe: () => [
          ...drawDots(String(device.display)),
          `apps: ${device.apps.join(", ") || "none"}`,
        ],
        scene: () => sceneOf(device),
        onIgnored: (listener) => device.on("ignored", listener),
        onEvent: (listener) => device.on("event", listener),
        finish: writePanels,
      };
    },
  },
};

function sizeOf({ width = 56, height = 14 }: Partial<Size>): Size {
  return {
    width: integerOption("width", width, 1, LONGEST_SIDE),
    height: integerOption("height", height, 1, LONGEST_SIDE),
  };
}

/** With no checksum, zeros are a light dot at the corner, and any eight small bytes a resolution. */
function isTelling(message: Message): boolean {
  if (message.type === "frame") return message.pixels.includes(1);
  if (message.type === "uid") return /^[ -~]+$/.test(message.uid);
  if (!("x" in message)) return false;
  const { x, y } = message;
  return x + y > 0 && [x, y].every((place) => place >= 0 && place <= USUAL_SIDE);
}

function drawDots(picture: string): string[] {
  return picture.replaceAll("#", "●").replaceAll(".", "·").split("\n");
}
