import type { Side } from "@vm/link";

/** What has passed between hosts and a device. {@link readRecording} returns one. */
export interface Recording extends RecordingHeader {
  /** What happened, in order. */
  entries: Entry[];
}

/** What is needed to decode a recording's bytes. */
export interface RecordingHeader {
  /** The protocol's id, such as `pkone`. */
  system: string;
  /** The options of its decoders, such as a display's `width`. */
  options: Record<string, string | number | boolean>;
}

/**
 * One thing that a {@link Relay} has seen. `time` is in milliseconds from the relay's start, and
 * connections are numbered from 1.
 */
export type Entry =
  /** A host has been joined to the device. */
  | { time: number; type: "open"; connection: number }
  /** One side has sent bytes. */
  | { time: number; type: "data"; connection: number; from: Side; bytes: Uint8Array }
  /** One side will send no more. `reason` says why, if its link has failed. */
  | { time: number; type: "end"; connection: number; from: Side; reason?: string }
  /** The connection is over, whether or not both sides have ended. */
  | { time: number; type: "close"; connection: number }
  /** The relay has been stopped. A recording lacks this if its writer was killed. */
  | { time: number; type: "stop" };
