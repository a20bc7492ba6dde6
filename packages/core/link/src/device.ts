import { LinkError } from "./errors.js";
import { ignore, toLink, type Link, type Transport } from "./link.js";
import { memoryPair } from "./memory.js";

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
}

/** A host that leaves this much unread has stopped listening, and is dropped. */
const MAX_UNSENT = 2 ** 20;
/** So that a chunk of short requests with long replies meets back-pressure part of the way. */
const SLICE = 4096;

/**
 * Lets a device answer a transport until either ends, and then closes the transport. It reads no
 * more while replies wait to be written, so a slow host slows only itself.
 */
export async function serve(device: Device, transport: Transport): Promise<void> {
  const link = toLink(transport);
  const state = { isOver: false, unsent: 0, lastWrite: Promise.resolve() };
  const hangUp = (): void => {
    state.isOver = true;
    link.close().catch(ignore);
  };
  const connection = device.connect({
    write(bytes) {
      if (state.isOver) return;
      if (state.unsent > MAX_UNSENT) return hangUp();
      state.unsent += bytes.length;
      state.lastWrite = link.write(bytes).then(() => void (state.unsent -= bytes.length), hangUp);
    },
    close() {
      state.isOver = true;
      void state.lastWrite.then(hangUp);
    },
  });

  try {
    for (let bytes = await link.read(); bytes; bytes = await link.read()) {
      for (let at = 0; at < bytes.length && !state.isOver; at += SLICE) {
        connection.write(bytes.subarray(at, at + SLICE));
        await state.lastWrite;
      }
    }
  } catch (error) {
    // A host that vanishes has only ended its connection.
    if (!(error instanceof LinkError)) throw error;
  } finally {
    connection.close();
    await state.lastWrite;
    state.isOver = true;
    await link.close();
  }
}

/** A link to a device in the same program, for a client to use. */
export function linkTo(device: Device): Link {
  const [near, far] = memoryPair();
  void serve(device, far);
  return near;
}
