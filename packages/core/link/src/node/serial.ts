import { setTimeout } from "node:timers/promises";
import { isatty } from "node:tty";
import { LinkError, realClock, toLink, type Link } from "@vm/link";
import type { SerialPort } from "serialport";
import { listFromSysfs } from "./sysfs.js";

/** How {@link openSerial} treats a board that opening the port resets, as it does an Arduino. */
export interface SerialOptions {
  /**
   * How long the board is deaf after that, in milliseconds. What it sends meanwhile is dropped.
   * Default: 0.
   */
  bootWait?: number;
  /**
   * What to do with the DTR line: raise it, lower it, or lower and raise it to reset the board. A
   * port that has no such line, such as a pseudo-terminal, is then refused. By default it is left
   * as the system sets it, which is raised.
   */
  dtr?: "on" | "off" | "pulse";
  /** Ends the wait with the signal's reason. */
  signal?: AbortSignal;
}

/** A serial port of this computer. {@link listSerialPorts} returns them. */
export interface SerialPortInfo {
  /** What {@link openSerial} takes. */
  path: string;
  /** Who has made its USB adapter. */
  manufacturer?: string;
  /** The adapter's USB vendor, in hexadecimal. */
  vendorId?: string;
  /** The adapter's USB product, in hexadecimal. */
  productId?: string;
  /** The adapter's serial number. */
  serialNumber?: string;
}

/** Long enough to discharge the capacitor between DTR and an Arduino's reset pin. */
const DTR_PULSE = 250;
const PRESENCE_INTERVAL = 250;

/**
 * Opens a serial port as 8N1 without flow control. If the port is unplugged, reading and writing
 * reject. It needs the optional package `serialport`.
 */
export async function openSerial(
  path: string,
  baudRate: number,
  { bootWait = 0, dtr, signal }: SerialOptions = {},
): Promise<Link> {
  const port = await openPort(path, baudRate, dtr);
  const link = toLink(port);
  watchPresence(port);
  try {
    if (dtr === "pulse") {
      await setDtr(port, false);
      await setTimeout(DTR_PULSE);
    }
    if (dtr) await setDtr(port, dtr !== "off");
    if (bootWait > 0) await waitForBoot(port, bootWait, signal);
    return link;
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** The serial ports of this computer, by their paths. It needs the optional package `serialport`. */
export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  const { SerialPort } = await loadSerialPort();
  const listing = SerialPort.list() as Promise<SerialPortInfo[]>;
  const ports = await listing.catch((cause: unknown) => {
    // On Linux serialport asks udevadm, which a container or a small system lacks.
    if ((cause as NodeJS.ErrnoException).code === "ENOENT") return listFromSysfs();
    throw unavailable("cannot list the serial ports", cause);
  });
  return ports
    .map(({ path, manufacturer, vendorId, productId, serialNumber }) => ({
      path,
      manufacturer,
      vendorId,
      productId,
      serialNumber,
    }))
    .sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }));
}

async function loadSerialPort(): Promise<typeof import("serialport")> {
  return import("serialport").catch((cause: unknown) => {
    throw new LinkError("unavailable", 'a serial port needs the npm package "serialport"', {
      cause,
    });
  });
}

async function openPort(
  path: string,
  baudRate: number,
  dtr: SerialOptions["dtr"],
): Promise<SerialPort> {
  const { SerialPort } = await loadSerialPort();
  try {
    // On Windows `hupcl` says whether opening raises DTR.
    const port = new SerialPort({ path, baudRate, hupcl: dtr !== "off", autoOpen: false });
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(error) : resolve())),
    );
    return port;
  } catch (cause) {
    throw unavailable(`cannot open ${path}`, cause);
  }
}

function setDtr(port: SerialPort, dtr: boolean): Promise<void> {
  return new Promise((resolve, reject) =>
    port.set({ dtr }, (error) =>
      error ? reject(unavailable(`cannot set DTR on ${port.path}`, error)) : resolve(),
    ),
  );
}

async function waitForBoot(port: SerialPort, delay: number, signal?: AbortSignal): Promise<void> {
  const discard = (): void => {
    while (port.read() !== null);
  };
  let wake!: () => void;
  const woken = new Promise<void>((resolve) => (wake = resolve));
  const cancel = realClock.after(delay, wake);
  port.on("readable", discard).on("close", wake);
  signal?.addEventListener("abort", wake);
  if (!signal?.aborted) await woken;
  cancel();
  port.off("readable", discard).off("close", wake);
  signal?.removeEventListener("abort", wake);
  signal?.throwIfAborted();
  if (!port.isOpen) throw new LinkError("closed", `${port.path} has gone while its board started`);
}

/**
 * A terminal that has been hung up reads as empty, and serialport then tries again for ever, unless
 * it happened to be waiting at that moment. Such a descriptor is no terminal any more.
 */
function watchPresence(port: SerialPort): void {
  const descriptor = (port.port as { fd?: number | null } | undefined)?.fd;
  if (process.platform === "win32" || typeof descriptor !== "number") return;
  const timer = setInterval(() => {
    if (port.isOpen && !isatty(descriptor)) port.close(undefined, new Error("it was hung up"));
  }, PRESENCE_INTERVAL).unref();
  port.once("close", () => clearInterval(timer));
}

function unavailable(what: string, cause: unknown): LinkError {
  const reason = (cause as Error).message.replace(/^Error:? |, cannot (open|set).*/g, "");
  return new LinkError("unavailable", `${what}: ${reason}`, { cause });
}
