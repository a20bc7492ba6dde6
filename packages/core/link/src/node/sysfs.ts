import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SerialPortInfo } from "./serial.js";

/** The `type` of a port that the kernel has a name for, but has found no UART behind. */
const NO_UART = "0";

/** The serial ports that Linux describes in a folder of sysfs. */
export function listFromSysfs(folder = "/sys/class/tty"): SerialPortInfo[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder).flatMap((name) => {
    const terminal = join(folder, name);
    // Consoles and pseudo-terminals have no device.
    const device = join(terminal, "device");
    if (!existsSync(device) || attributeOf(terminal, "type") === NO_UART) return [];
    return [{ path: `/dev/${name}`, ...describeAdapter(realpathSync(device)) }];
  });
}

/** A port belongs to an interface of a USB device, whose folder is the nearest above with a vendor. */
function describeAdapter(folder: string): Omit<SerialPortInfo, "path"> {
  const vendorId = attributeOf(folder, "idVendor");
  if (vendorId === undefined) {
    return dirname(folder) === folder ? {} : describeAdapter(dirname(folder));
  }
  return {
    manufacturer: attributeOf(folder, "manufacturer"),
    vendorId,
    productId: attributeOf(folder, "idProduct"),
    serialNumber: attributeOf(folder, "serial"),
  };
}

function attributeOf(folder: string, name: string): string | undefined {
  try {
    return readFileSync(join(folder, name), "utf8").trim();
  } catch {
    return undefined;
  }
}
