import { toLink, type Link, type WebDuplex } from "@vm/link";

interface SerialPort extends WebDuplex {
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}

const { serial } = navigator as { serial?: { requestPort(): Promise<SerialPort> } };

export const hasSerial = serial !== undefined;

/** Asks the user for a port. Closing the link closes the port. */
export async function openSerial(baudRate: number): Promise<Link> {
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
