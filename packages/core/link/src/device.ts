/** The device's side of a protocol, which does no I/O. Every `Simulator` is one. */
export interface Device {
  /** Takes a new host. */
  connect(host: Peer): Peer;
}

/** One end of a connection, as the other sees it. */
export interface Peer {
  /** Gives it bytes. */
  write(bytes: Uint8Array): void;
  /** Tells it that the connection is over. */
  close(): void;
  /** How many of the bytes that it was given are not yet a whole message, where it can tell. */
  pending?(): number;
  /** Gives a host a reply to another host. It may be held back, and dropped if this one speaks. */
  overhear?(bytes: Uint8Array): void;
  /** Tells a device that its host has finished sending. It closes the host once it owes no reply. */
  end?(): void;
  /** A promise while a device keeps its host waiting, so that no more is read until it settles. */
  wait?(): Promise<void> | undefined;
}
