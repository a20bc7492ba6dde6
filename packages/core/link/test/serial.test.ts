import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { utf8 } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { ptyPair } from "#testing/streams";
import { listSerialPorts, openSerial } from "../src/node.js";
import { listFromSysfs } from "../src/node/sysfs.js";

const scratch = scratchFolder();

describeWith(["socat"], "a pseudo-terminal", () => {
  it("refuses DTR, and can be opened again afterwards", async () => {
    const [path] = await ptyPair(scratch);
    await expect(openSerial(path, 9600, { dtr: "on" })).rejects.toThrow(
      `cannot set DTR on ${path}: `,
    );
    await (await openSerial(path, 9600)).close();
  });

  it("is not waited for once the signal is aborted", async () => {
    const [path] = await ptyPair(scratch);
    const options = { bootWait: 1e9, signal: AbortSignal.timeout(100) };
    await expect(openSerial(path, 9600, options)).rejects.toMatchObject({ name: "TimeoutError" });
  });

  it("fails a read that starts only after it has been unplugged", async () => {
    const paths = await ptyPair(scratch);
    const link = await openSerial(paths[0], 9600);
    await paths.unplug();
    await expect(link.read()).rejects.toMatchObject({ code: "closed" });
  });
});

describe("serialport's mock", () => {
  afterEach(() => vi.doUnmock("serialport"));

  async function mockPort(statics = {}) {
    const { SerialPortMock } = await vi.importActual("serialport");
    const seen = { dtr: [] };
    SerialPortMock.binding.createPort("/dev/nano");
    class SerialPort extends SerialPortMock {
      constructor(options) {
        super(options);
        seen.opened = once(this, "open").then(() => this);
      }

      set(flags, done) {
        seen.dtr.push(flags.dtr);
        super.set(flags, done);
      }
    }
    vi.doMock("serialport", () => ({ SerialPort: Object.assign(SerialPort, statics) }));
    return seen;
  }

  it.each([
    [undefined, []],
    ["on", [true]],
    ["off", [false]],
    ["pulse", [false, true]],
  ])("has its DTR set for %s", async (dtr, levels) => {
    const seen = await mockPort();
    await (await openSerial("/dev/nano", 9600, { dtr })).close();
    expect(seen.dtr).toEqual(levels);
  });

  it("loses what it sends while it starts, and nothing after", async () => {
    const seen = await mockPort();
    const opening = openSerial("/dev/nano", 9600, { bootWait: 300 });
    const { port } = await vi.waitUntil(() => seen.opened, { interval: 1 });
    port.emitData("noise");
    const link = await opening;
    port.emitData("ready");
    expect(new Uint8Array(await link.read())).toEqual(utf8("ready"));
    await link.close();
  });

  it("is listed in the order of its number", async () => {
    await mockPort({ list: async () => [{ path: "COM10" }, { path: "COM9", vendorId: "1a86" }] });
    expect(await listSerialPorts()).toEqual([
      { path: "COM9", vendorId: "1a86" },
      { path: "COM10" },
    ]);
  });
});

it("finds serial ports in sysfs, with their adapters, and no console or absent UART", () => {
  const files = {
    "usb/1-2/idVendor": "1a86\n",
    "usb/1-2/idProduct": "7523\n",
    "usb/1-2/manufacturer": "Acme\n",
    "usb/1-2/1-2:1.0/ttyUSB0/port_number": "0\n",
    "platform/uevent": "",
    "tty/ttyUSB0/dev": "188:0\n",
    "tty/ttyS0/type": "4\n",
    "tty/ttyS1/type": "0\n",
    "tty/tty1/dev": "4:1\n",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(scratch.path(name)), { recursive: true });
    writeFileSync(scratch.path(name), text);
  }
  symlinkSync("../../usb/1-2/1-2:1.0/ttyUSB0", scratch.path("tty/ttyUSB0/device"));
  for (const name of ["ttyS0", "ttyS1"])
    symlinkSync("../../platform", scratch.path(`tty/${name}/device`));
  expect(listFromSysfs(scratch.path("tty"))).toEqual([
    { path: "/dev/ttyS0" },
    { path: "/dev/ttyUSB0", vendorId: "1a86", productId: "7523", manufacturer: "Acme" },
  ]);
});
