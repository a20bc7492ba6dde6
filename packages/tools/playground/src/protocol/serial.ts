import { toLink, type Link, type WebDuplex } from "@vm/link";
import { useEffect, useState } from "preact/hooks";
import type { Remote } from "../remote.js";
import type { Talker } from "../worker/talker.js";
import type { Target } from "./sending.js";

interface SerialPort extends WebDuplex {
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}

const { serial } = navigator as { serial?: { requestPort(): Promise<SerialPort> } };

export const hasSerial = serial !== undefined;

/** Asks the user for a port. Closing the link closes the port. */
async function openSerial(baudRate: number): Promise<Link> {
  if (!serial) throw new Error("This browser has no Web Serial.");
  const port = await serial.requestPort();
  await port.open({ baudRate });
  const link = toLink(port);
  let closing: Promise<void> | undefined;
  return {
    read: () => link.read(),
    write: (bytes) => link.write(bytes),
    close: () => (closing ??= link.close().then(() => port.close())),
  };
}

/** A serial port, which takes the simulator's place while it is open. */
export interface Port {
  target: Target;
  isConnected: boolean;
  /** Ends when the port has been closed. */
  connect: (baud: string) => Promise<void>;
  disconnect: () => Promise<void>;
}

export function usePort(talker: Remote<Talker>): Port {
  const [link, setLink] = useState<Link>();
  useEffect(() => () => void link?.close(), [link]);

  async function connect(baud: string): Promise<void> {
    if (!/^[1-9]\d*$/.test(baud)) throw new Error(`baud takes a whole number, not "${baud}"`);
    const opened = await openSerial(Number(baud));
    await talker.reset();
    setLink(opened);
    try {
      for (let chunk = await opened.read(); chunk; chunk = await opened.read())
        await talker.record("device", chunk);
    } finally {
      setLink(undefined);
      await talker.hangUp();
    }
  }

  const target: Target = link
    ? {
        name: "real device",
        async send(bytes) {
          await Promise.all([talker.record("host", bytes), link.write(bytes)]);
          return undefined;
        },
      }
    : { name: "simulator", send: (bytes) => talker.send(bytes) };
  return {
    target,
    isConnected: link !== undefined,
    connect,
    disconnect: async () => link?.close(),
  };
}
