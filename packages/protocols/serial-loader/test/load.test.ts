import { readFileSync } from "node:fs";
import { faultyLink, LinkError, linkTo, VirtualClock } from "@vm/link";
import { describe, expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { simulate, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { itOverEveryTransport } from "#testing/streams";
import { Client, Simulator } from "../src/index.js";

const image = Uint8Array.from({ length: 43 }, (_, at) => at * 37 + 1);

itOverEveryTransport(
  "loads an image",
  () => new Simulator(),
  async (link, target) => {
    const client = new Client(link, { timeout: 5000 });
    await client.load(image, { address: 0x100 });
    await client.close();
    expect(target.memory.slice(0x100, 0x100 + image.length)).toEqual(image);
  },
);

describe.each(["document", "ti", "course"])("a target of the %s", (dialect) => {
  /** Loads and runs the image over a link that `harm` has wrapped. */
  async function load(harm = (link) => link, options = {}, targetOptions = {}) {
    const [clock, programs, progress] = [new VirtualClock(), [], []];
    const target = new Simulator({
      dialect,
      onRun: (program) => programs.push(program),
      ...targetOptions,
    });
    const client = new Client(harm(linkTo(target), clock), { dialect, clock });
    const onProgress = (done) => progress.push(done);
    const error = await clock
      .run(client.load(image, { address: 64, run: true, onProgress, ...options }))
      .catch((reason) => reason);
    await client.close();
    return { error, programs, progress, loaded: target.memory.slice(64, 64 + image.length) };
  }

  /** Changes the `index`th chunk in one direction. */
  const changing = (method, index, change) => (link) => {
    let count = 0;
    const pass = (bytes) => (bytes && count++ === index ? change(Uint8Array.from(bytes)) : bytes);
    return {
      ...link,
      [method]:
        method === "read" ? () => link.read().then(pass) : (bytes) => link.write(pass(bytes)),
    };
  };

  it("gets the image, and runs it", async () => {
    expect(await load()).toMatchObject({
      error: undefined,
      programs: [{ entry: 64, address: 64, image }],
      progress: [0, 8, 16, 24, 32, 40, 43],
    });
  });

  it.each([false, true])(
    "gets it exactly whichever one chunk is harmed (resume: %s)",
    async (resume) => {
      const harms = [
        (bytes) => bytes.subarray(0, 0),
        (bytes) => bytes.slice(1),
        (bytes) => bytes.slice(0, -1),
        (bytes) => bytes.map((byte, at) => (at === 0 ? byte ^ 0x40 : byte)),
        (bytes) => bytes.map((byte, at) => (at === 1 ? byte ^ 1 : byte)),
      ];
      for (const [number, harm] of harms.entries()) {
        for (let index = 0; index < 22; index++) {
          for (const method of ["read", "write"]) {
            const { error, loaded } = await load(changing(method, index, harm), {
              resume,
              run: false,
            });
            expect([error, loaded], `harm ${number} in ${method} ${index}`).toEqual([
              undefined,
              image,
            ]);
          }
        }
      }
    },
  );

  it("says why it refuses", async () => {
    expect((await load(undefined, { address: 0xffff })).error.message).toBe(
      "the target refuses 43 bytes at 0xffff: invalid-address",
    );
    expect(await load(undefined, {}, { badAddress: 80 })).toMatchObject({
      error: { message: "the target refuses the block at 0x50: memory-failure" },
      programs: [],
    });
  });

  it("is given up if it is silent", async () => {
    const { error } = await load((link) => ({ ...link, write: async () => {} }));
    expect(error.message).toBe('no clear answer to "download" in 6 tries');
  });

  it.each([false, true])(
    "gets it exactly or reports failure, with 1%% of bytes harmed (resume: %s)",
    async (resume) => {
      let arrivals = 0;
      for (let seed = 0; seed < 1000; seed++) {
        const harm = (link, clock) =>
          faultyLink(link, { seed, clock, drop: 0.005, corrupt: 0.005 });
        const { error, programs, loaded } = await load(harm, { resume }, { memorySize: 256 });
        if (error) expect(error).toBeInstanceOf(LinkError);
        else expect([loaded, programs.length], `seed ${seed}`).toEqual([image, 1]);
        arrivals += Number(!error);
      }
      expect(arrivals).toBeGreaterThan(800);
    },
  );
});

describe("vm flash", () => {
  const scratch = scratchFolder();

  it("loads a file into vm simulate, and fails where that refuses", async () => {
    const saved = scratch.path("saved");
    const { address, stop } = await simulate([
      "-s",
      "serial-loader",
      "--tcp",
      "0",
      "--save",
      saved,
    ]);
    const flash = (...flags) =>
      vm(["flash", scratch.write("image", image), "--tcp", address, ...flags]);
    expect(flash("--address", "0xffff")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("invalid-address"),
    });
    expect(flash("--address", "0x100", "--run")).toMatchObject({
      status: 0,
      stderr: "loaded 43 bytes\n",
    });
    await stop();
    expectSameBytes(readFileSync(saved), image);
  });
});
