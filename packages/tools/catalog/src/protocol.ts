import type { Bytes } from "@vm/binary";
import type { Clock, Decoder, Device, Ignored, Link, Message, MessageShape, Side } from "@vm/link";
import type { Expectation } from "@vm/link";
import type { Sieve } from "@vm/link/recording";
import type { NamedBytes, Options } from "./adapter.js";
import type { Scene } from "./scene.js";

/** A device protocol. */
export interface Protocol {
  /** The speed of its serial line, unless the user gives another. */
  baudRate: number;
  /** How long its usual board is deaf after its serial port is opened, in milliseconds. */
  bootWait?: number;
  /** Its usual TCP port, if it has one. */
  port?: number;
  /** Messages to start from, of each side. */
  examples: Record<Side, Message[]>;
  /** Every type of message that one side sends, with its fields. */
  describeMessages(from: Side, options: Options): MessageShape[];
  /** Whether a message shows that a capture is of this protocol and side. By default all do. */
  isTelling?(message: Message, from: Side): boolean;
  /** Reads what one side sends. */
  createDecoder(from: Side, options: Options): Decoder<Message>;
  /** Says what a replay is to compare, where that is not every message of the device. */
  createSieve?: () => Sieve;
  /** Throws an `EncodeError` for anything that is not a message of that side. */
  encode(message: Message, from: Side, options: Options): Bytes;
  /** What a device is to say to a message of the host, which `encode` has taken. */
  expectationOf?(message: Message): Expectation<Message>;
  /** Makes a device. Throws an `OptionError` for options that it cannot have. */
  simulate(clock: Clock, options: Options): Simulation;
  /** Reads and checks a whole image with no device. Throws if it cannot be loaded. */
  prepareImage?(image: NamedBytes, options: Options): PreparedImage;
  /** Loads an image into a device. Rejects with a `LinkError` unless it has arrived whole. */
  flash?(
    link: Link,
    image: NamedBytes,
    options: Options,
    onProgress: (done: number, total: number) => void,
  ): Promise<void>;
}

/** An image that is ready to be loaded. {@link Protocol.prepareImage} returns one. */
export interface PreparedImage {
  /** Whether the file itself says where its bytes go. */
  hasAddresses: boolean;
  /** Its stretches of bytes, by rising address. */
  segments: { address: number; size: number }[];
  /** Loads it, as {@link Protocol.flash} does. */
  load(link: Link, onProgress: (done: number, total: number) => void): Promise<void>;
}

/** A simulated device. */
export interface Simulation {
  /** What hosts connect to. */
  device: Device;
  /** Its state now, as a few lines for a person. */
  describe(): string[];
  /** Its state now, where a view can draw it. */
  scene?(): Scene;
  /** Listens for what it is sent and does not obey. */
  onIgnored(listener: (ignored: Ignored) => void): void;
  /** Listens for what it does, as plain data. */
  onEvent?(listener: (event: Message) => void): void;
  /** Listens for advice to its user, such as an option that its host seems to need. */
  onHint?(listener: (hint: string) => void): void;
  /** Does to it what the world might, such as `set-switch`. Throws for an input that is wrong. */
  apply?(input: Message): void;
  /** Its switches and buttons as they are now. */
  controls?(): ControlGroup[];
  /** Writes its results, once it is no longer served. */
  finish?(): void;
}

/** Controls that belong together. */
export interface ControlGroup {
  /** What they are, such as "Switches of board 0". */
  title: string;
  /** In the order to show them. */
  controls: Control[];
}

/** A switch or a button of a simulated device. */
export interface Control {
  /** Its name within its group. */
  label: string;
  /** Whether a switch is on. A button has no state. */
  isOn?: boolean;
  /** What pressing it now gives to {@link Simulation.apply}. */
  input: Message;
}
