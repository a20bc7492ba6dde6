import { linkTo, sleep, VirtualClock } from "@vm/link";
import { connectTcp, listenTcp } from "@vm/link/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { heldLink } from "#testing/held-link";
import { Client, createDecoder, encode, Simulator } from "../src/index.js";

const imageOf = (length, first = 1) => Uint8Array.from({ length }, (_, at) => first + at * 7);

function connect(options = {}) {
  const [clock, programs] = [new VirtualClock(), []];
  const target = new Simulator({ clock, onRun: (program) => programs.push(program), ...options });
  const wire = heldLink(linkTo(target));
  const client = new Client(wire, { clock, dialect: options.dialect });
  const sent = () => createDecoder("host", options).push(Buffer.concat(wire.sent));
  return { clock, target, programs, wire, client, sent };
}

describe("two hosts", () => {
  const images = [imageOf(100), imageOf(100, 2)];

  it.each([true, false])(
    "each run their own image, from one place (one clock: %s)",
    async (isShared) => {
      const { clock, target, programs, client } = connect(isShared ? {} : { clock: undefined });
      const clients = [client, new Client(linkTo(target), { clock })];
      await clock.run(Promise.all(clients.map((each, at) => each.load(images[at], { run: true }))));
      expect(programs.map(({ image }) => image)).toEqual(images);
    },
  );

  it("both have their images loaded over TCP", async () => {
    const target = new Simulator();
    const listener = await listenTcp(target, { port: 0 });
    onTestFinished(() => listener.close());
    const load = async (image, at) =>
      new Client(await connectTcp(listener), { timeout: 60_000 }).load(image, {
        address: 100 * at,
      });
    await Promise.all(images.map(load));
    expect(target.memory.slice(0, 200)).toEqual(Uint8Array.from([...images[0], ...images[1]]));
  });

  it("are not held up for ever by one that stops, whose blocks are then refused", async () => {
    const { clock, target, client } = connect();
    const replies = [];
    const stalled = target.connect({ write: (bytes) => replies.push(bytes) });
    stalled.write(encode({ type: "download", address: 0, size: 8 }));
    await clock.run(client.load(images[0], { address: 0x100 }));
    expect(clock.now()).toBeGreaterThanOrEqual(5000);
    stalled.write(encode({ type: "send-data", data: imageOf(8) }));
    stalled.write(encode({ type: "get-status" }));
    clock.advance(5000);
    expect(createDecoder("device").push(replies.at(-1))).toEqual([
      { type: "status", status: "invalid-address" },
    ]);
  });

  it("cannot run an image that the other has overwritten", async () => {
    const { clock, target, programs, client } = connect();
    await clock.run(client.load(images[0]));
    await clock.run(new Client(linkTo(target), { clock }).load(images[1]));
    await expect(clock.run(client.run(0))).rejects.toMatchObject({ code: "refused" });
    await clock.run(client.load(images[0], { run: true }));
    expect(programs.map(({ image }) => image)).toEqual([images[0]]);
  });
});

describe.each(["document", "ti", "course"])("a target of the %s", (dialect) => {
  it("takes an image whose last packet could be as long as the code of an ack", async () => {
    const { clock, target, client } = connect({ dialect });
    const blockSize = dialect === "ti" ? 76 : 252;
    for (let size = 190; size < 210; size++) {
      await clock.run(client.load(imageOf(size), { blockSize }));
      expect(target.memory.slice(0, size)).toEqual(imageOf(size));
    }
  });

  it("does not have a late answer taken for that of a block that is lost", async () => {
    const { clock, target, wire, client } = connect({ dialect });
    let blocks = 0;
    wire.loses = (bytes) => {
      if (bytes[2] === 0x24 && ++blocks === 1) clock.after(3500, wire.hold());
      return bytes[2] === 0x24 && blocks === 3;
    };
    await clock.run(client.load(imageOf(16)));
    expect(target.memory.slice(0, 16)).toEqual(imageOf(16));
  });

  it("is reset first on request, and waited for while it restarts", async () => {
    const { clock, target, wire, client, sent } = connect({ dialect });
    target.on("event", ({ type }) => {
      if (type !== "reset") return;
      const back = clock.now() + 1600;
      wire.loses = () => clock.now() < back;
    });
    await clock.run(client.load(imageOf(9), { resetFirst: true }));
    expect(sent().slice(0, 2)).toMatchObject([{ type: "reset" }, { type: "download" }]);
    expect(target.memory.slice(0, 9)).toEqual(imageOf(9));
  });
});

it("has a simulator that takes a packet of 204 bytes from another host, in any chunks", () => {
  const packets = [
    { type: "download", address: 0, size: 201 },
    { type: "get-status" },
    { type: "send-data", data: imageOf(201) },
  ];
  const bytes = Buffer.concat(packets.map((packet) => encode(packet)));
  for (const chunks of [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
    const target = new Simulator();
    const port = target.connect({ write() {} });
    for (const chunk of chunks) port.write(chunk);
    expect(target.memory.slice(0, 201)).toEqual(imageOf(201));
  }
});

describe("segments", () => {
  const segments = [0x1000, 0x800, 0x900].map((address) => ({ address, data: imageOf(4) }));
  const downloads = (sent) =>
    sent().flatMap(({ type, address, size }) => (type === "download" ? [[address, size]] : []));

  it("are loaded one by one, with one count of progress", async () => {
    const { clock, client, sent, programs } = connect();
    const progress = new Set();
    const onProgress = (done, total) => progress.add(`${done}/${total}`);
    await clock.run(client.loadSegments(segments, { run: true, onProgress }));
    expect(downloads(sent)).toEqual([
      [0x800, 4],
      [0x900, 4],
      [0x1000, 4],
    ]);
    expect([[...progress], programs[0].entry]).toEqual([["0/12", "4/12", "8/12", "12/12"], 0x800]);
  });

  it("go as one where they share a page, which the second download would erase", async () => {
    const { clock, client, sent, target } = connect({ dialect: "ti" });
    await clock.run(client.loadSegments(segments));
    expect(downloads(sent)).toEqual([
      [0x800, 0x104],
      [0x1000, 4],
    ]);
    expect(target.memory.slice(0x8fe, 0x902)).toEqual(Uint8Array.of(0xff, 0xff, 1, 8));
  });

  it.each([
    [{ address: 0x802, data: imageOf(1) }, "two segments overlap at 0x802"],
    [{ address: 2 ** 32, data: imageOf(1) }, "address"],
    [{ address: 2 ** 32 - 1, data: imageOf(2) }, "would pass 2^32"],
  ])("are all checked before a byte is sent: %#", async (last, message) => {
    const { client, wire } = connect();
    await expect(client.loadSegments([...segments, last])).rejects.toThrow(message);
    expect(wire.sent).toEqual([]);
  });
});

it("loads again over a new link, after one that broke in the middle of a packet", async () => {
  const { clock, target, wire, client } = connect();
  wire.loses = (bytes) => bytes[2] === 0x24 && void wire.close();
  await expect(clock.run(client.load(imageOf(20)))).rejects.toMatchObject({ code: "closed" });
  const link = linkTo(target);
  await link.write(Uint8Array.of(11, 0));
  await clock.run(client.reconnect(link).then(() => sleep(clock, 1)));
  await clock.run(client.load(imageOf(20)));
  expect(target.memory.slice(0, 20)).toEqual(imageOf(20));
});
