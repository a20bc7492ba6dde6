/** Whose habits on the wire: the specification's, those of TI's tools, or the course's code. */
export type Dialect = "document" | "ti" | "course";

/** What the host sends. */
export type HostMessage = Command | Download | SendData | Run | OtherPacket | AutoBaud | Answer;

/** What the target sends. */
export type DeviceMessage = Answer | StatusReport;

/** Any message. */
export type Message = HostMessage | DeviceMessage;

/** A command that has no fields. */
export interface Command {
  /** The kind of message. */
  type: "ping" | "get-status" | "reset";
}

/** Says where the data that follows goes. */
export interface Download {
  /** The kind of message. */
  type: "download";
  /** The first address. */
  address: number;
  /** How many bytes will follow. */
  size: number;
}

/** The next bytes of a download. */
export interface SendData {
  /** The kind of message. */
  type: "send-data";
  /** 1 to 252 bytes. */
  data: Uint8Array;
}

/** Starts the program. */
export interface Run {
  /** The kind of message. */
  type: "run";
  /** The address to start at. The course's host leaves it out. */
  address?: number;
}

/** A sound packet that holds an unknown command, or a known one of the wrong length. */
export interface OtherPacket {
  /** The kind of message. */
  type: "packet";
  /** All of its data, from the command's byte on. */
  data: Uint8Array;
}

/** Two bytes from which TI's target measures the line's speed. */
export interface AutoBaud {
  /** The kind of message. */
  type: "auto-baud";
}

/** Whether a packet has arrived. It does not say whether the command has worked. */
export interface Answer {
  /** The kind of message. */
  type: "ack" | "nak";
}

/** The reply to `get-status`. */
export interface StatusReport {
  /** The kind of message. */
  type: "status";
  /** How the last command went. A code that has no name is a number. */
  status: Status | number;
}

/** How a command went. Only the course's code has `bad-checksum`. */
export type Status =
  | "success"
  | "unknown-command"
  | "invalid-command"
  | "invalid-address"
  | "memory-failure"
  | "bad-checksum";
