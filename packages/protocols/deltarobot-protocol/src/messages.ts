import type { Side } from "@vm/link";

/** The displacements of the arms A, B and C, in millimetres. `NaN` means unknown. */
export type Position = [a: number, b: number, c: number];

/** What the host sends. */
export type HostMessage = Command | Move | Acknowledgement;

/** What the controller sends. */
export type DeviceMessage = Notice | Report | Acknowledgement;

/** Any message. */
export type Message = HostMessage | DeviceMessage;

/** A request that has no fields. */
export interface Command {
  /** Find the stops, ask for a report, or end the current job. */
  type: "home" | "status" | "cancel";
  /** Data that the opcode has no field for. */
  extra?: Uint8Array;
}

/** A request to move in a straight line. */
export interface Move {
  /** The kind of message. */
  type: "move";
  /** Where to. */
  position: Position;
}

/** The answer to a request. */
export interface Acknowledgement {
  /** Whether the request will be attempted. */
  type: "ack" | "nack";
  /** The request's opcode, such as `"H"`. */
  opcode: string;
  /** Data that the opcode has no field for. */
  extra?: Uint8Array;
}

/** The end of a job. The real firmware sends none of these. */
export interface Notice {
  /** How it ended. */
  type: "homed" | "moved" | "failed";
  /** Data that the opcode has no field for. */
  extra?: Uint8Array;
}

/** What the controller is doing. */
export type State = "idle" | "homing" | "moving" | "error";

/** The specification's form of the protocol, or the real firmware's. */
export type Dialect = "document" | "firmware";

/** A status report. */
export interface Report {
  /** The kind of message. */
  type: "report";
  /** The document has 13 bytes with the state first, the firmware 16. Default: "firmware". */
  layout?: Dialect;
  /** What it is doing. */
  state: State;
  /** Whether each arm's end switch is pressed. */
  stops: [a: boolean, b: boolean, c: boolean];
  /** Where the arms are. */
  position: Position;
}

/** Each message's opcode, and who sends it if only one side does. */
export const OPCODES: Readonly<Record<Message["type"], readonly [opcode: string, from?: Side]>> = {
  ack: ["A"],
  nack: ["N"],
  home: ["H", "host"],
  move: ["M", "host"],
  status: ["S", "host"],
  cancel: ["C", "host"],
  homed: ["h", "device"],
  moved: ["m", "device"],
  report: ["s", "device"],
  failed: ["e", "device"],
};
