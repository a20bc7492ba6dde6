import { stderr, stdout } from "../io/streams.js";
import { formatTable } from "../views/table.js";
import type { Definition } from "./command.js";

export const ports: Definition = (program) => {
  program
    .command("ports")
    .description("list the serial ports of this computer")
    .option("--json", "as JSON")
    .action(async ({ json }: { json?: boolean }) => {
      const all = await (await import("@vm/link/node")).listSerialPorts();
      if (json) return stdout.line(JSON.stringify(all, undefined, 2));
      if (all.length === 0) return stderr.line("this computer has no serial port");
      const rows = all.map(({ path, vendorId, productId, manufacturer, serialNumber }) => [
        path,
        vendorId && productId ? `${vendorId}:${productId}` : "",
        manufacturer ?? "",
        serialNumber ?? "",
      ]);
      stdout.writeAll(formatTable(rows));
    });
};
