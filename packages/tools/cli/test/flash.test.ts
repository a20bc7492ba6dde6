import { readFileSync } from "node:fs";
import { writeImage } from "@vm/firmware-image";
import { expect, it } from "vitest";
import { expectSameBytes, utf8 } from "#testing/bytes";
import { simulate, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const data = utf8("a small image\n");
const segments = [0x800, 0x10400].map((address) => ({ address, data }));
/** Nothing listens here, so an error about the file shows that it was checked first. */
const NOWHERE = ["--serial", "no/such/port"];

async function target() {
  const saved = scratch.path(`saved-${process.hrtime.bigint()}`);
  const flags = ["--tcp", "0", "--memory-size", "0x20000", "--save", saved];
  const { address, stop } = await simulate(["-s", "serial-loader", ...flags]);
  return {
    flash: (path, ...more) => vm(["flash", path, "--tcp", address, "--timeout", "20000", ...more]),
    memory: async () => (await stop(), readFileSync(saved)),
  };
}

it.each(["ihex", "srec", "elf"])("loads each segment of %s, and nothing else", async (format) => {
  const { flash, memory } = await target();
  const path = scratch.write("image", writeImage({ segments }, format));
  expect(flash(path, "--run", "--reset-first")).toMatchObject({
    status: 0,
    stderr: "loaded 28 bytes: 14 at 0x800, 14 at 0x10400\n",
  });
  const expected = new Uint8Array(0xfc00 + data.length).fill(0xff);
  for (const offset of [0, 0xfc00]) expected.set(data, offset);
  expectSameBytes(await memory(), expected);
});

it("loads a file's own bytes on request", async () => {
  const { flash, memory } = await target();
  const file = writeImage({ segments }, "ihex");
  expect(flash(scratch.write("app.hex", file), "--format", "bin", "--run").status).toBe(0);
  expectSameBytes(await memory(), file);
});

it.each([
  ["a bad checksum", ":0100000041BE\n:0100010041BE\n:00000001FF\n", [], 1, /line 2.*checksum/],
  ["an overlap", ":0100000041BE\n:0100000042BD\n:00000001FF\n", [], 1, /line 2/],
  ["a file that is cut off", ":0100000041BE\n", [], 1, /end/],
  ["an image with no bytes", ":00000001FF\n", [], 1, /the image is empty/],
  ["a second address", ":0100000041BE\n:00000001FF\n", ["--address", "4"], 2, /of its own/],
])("refuses %s before it opens the port", (_, text, flags, status, reason) => {
  expect(vm(["flash", scratch.write("app.hex", text), ...NOWHERE, ...flags])).toMatchObject({
    status,
    stderr: expect.stringMatching(reason),
  });
});
