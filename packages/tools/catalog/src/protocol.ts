import type { Bytes } from "@vm/binary";
import type { Clock, Decoder, Device, Link, Message, Side } from "@vm/link";
import type { NamedBytes, Options } from "./adapter.js";
import type { Scene } from "./scene.js";

/** A device protocol. */
export interface Protocol {
  /** The speed of its serial line, unless the user gives another. */
  baudRate: number;
  /** Its usual TCP port, if it has one. */
  port?: number;
  /** Messages to start from, of each side. */
  examples: Record<Side, Message[]>;
  /** Reads what one side sends. */
  createDecoder(from: Side, options: Options): Decoder<Message>;
  /** Throws an `EncodeError` for anything that is not a message of that side. */
  encode(message: Message, from: Side, options: Options): Bytes;
  /** Makes a device. Throws an `OptionError` for options that it cannot have. */
  simulate(clock: Clock, options: Options): Simulation;
  /** Loads an image into a device. Rejects with a `LinkError` unless it has arrived whole. */
  flash?(
    link: Link,
    image: NamedBytes,
    options: Options,
    onProgress: (done: number, total: number) => void,
  ): Promise<void>;
}

/** A simulated device. */
export interface Simulation {
  /** What hosts connect to. */
  device: Device;
  /** Its state now, as a few lines for a person. */
  describe(): string[];
  /** Its state now, where a view can draw it. */
  scene?(): Scene;
  /** Writes its results, once it is no longer served. */
  finish?(): void;
}
