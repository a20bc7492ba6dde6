import { LinkError, toLink, type Link } from "@vm/link";

/** Opens a serial port as 8N1 without flow control. It needs the optional package `serialport`. */
export async function openSerial(path: string, baudRate: number): Promise<Link> {
  const { SerialPort } = await import("serialport").catch((cause: unknown) => {
    throw new LinkError("unavailable", 'a serial port needs the npm package "serialport"', {
      cause,
    });
  });
  try {
    const port = new SerialPort({ path, baudRate, autoOpen: false });
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(error) : resolve())),
    );
    return toLink(port);
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^Error:? |, cannot open .*/g, "");
    throw new LinkError("unavailable", `cannot open ${path}: ${reason}`, { cause });
  }
}
