import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { linkTo, serve } from "@vm/link";
import { connectTcp, listenTcp, openSerial } from "@vm/link/node";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { describeWith } from "./conformance.js";
import { scratchFolder } from "./scratch.js";

/** Feeds a whole stream in chunks of the given sizes, which repeat, and ends it. */
export function decodeInChunks(decoder, bytes, sizes = [Infinity]) {
  const events = [];
  for (let at = 0, index = 0; at < bytes.length; index++) {
    // The chunk is wiped afterwards, as a driver that reuses its buffer would.
    const chunk = Buffer.from(bytes.subarray(at, at + sizes[index % sizes.length]));
    for (const event of decoder.push(chunk)) events.push(event);
    at += chunk.fill(0).length;
  }
  return [...events, ...decoder.end()];
}

/** The promise of every stream decoder: where the chunks end makes no difference. */
export function expectAnyChunking(createDecoder, streams) {
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  fc.assert(
    fc.property(streams, sizes, (bytes, chunks) => {
      const whole = decodeInChunks(createDecoder(), bytes);
      expect(decodeInChunks(createDecoder(), bytes, chunks)).toEqual(whole);
      expect(decodeInChunks(createDecoder(), bytes, [1])).toEqual(whole);
    }),
  );
}

/** The paths of two joined pseudo-terminals, which last until `unplug` or the test's end. It needs socat. */
export async function ptyPair(scratch) {
  const paths = ["a", "b"].map((name) => scratch.path(`${name}-${process.hrtime.bigint()}`));
  const socat = spawn(
    "socat",
    paths.map((path) => `pty,raw,echo=0,link=${path}`),
  );
  onTestFinished(() => void socat.kill());
  await once(socat, "spawn");
  while (!paths.every((path) => existsSync(path))) await setTimeout(10);
  return Object.assign(paths, { unplug: () => (socat.kill(), once(socat, "close")) });
}

/** Runs `test(link, device)` against a new device over memory, loopback TCP and a real pty. */
export function itOverEveryTransport(name, createDevice, test) {
  it(`${name}, in memory`, async () => {
    const device = createDevice();
    await test(linkTo(device), device);
  });

  it(`${name}, over TCP`, async () => {
    const device = createDevice();
    const listener = await listenTcp(device, { port: 0 });
    onTestFinished(() => listener.close());
    await test(await connectTcp(listener), device);
  });

  describeWith(["socat"], "a pty", () => {
    const scratch = scratchFolder();
    it(name, async () => {
      const device = createDevice();
      const links = await Promise.all(
        (await ptyPair(scratch)).map((path) => openSerial(path, 115200)),
      );
      const served = serve(device, links[0]);
      await test(links[1], device).finally(() => Promise.all(links.map((link) => link.close())));
      await served;
    });
  });
}
