import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { faultyLink, LinkError, linkTo, VirtualClock } from "@vm/link";
import { connectTcp, listenTcp } from "@vm/link/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { hex } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { itOverEveryTransport } from "#testing/streams";
import { Client, encode, Simulator } from "../src/index.js";

const createDriver = (options) => new Simulator({ width: 4, height: 1, ...options });

itOverEveryTransport("draws", createDriver, async (link, driver) => {
  const client = await Client.connect(link, { uid: "app", timeout: 5000 });
  client.frame.fill("light");
  await client.draw();
  await client.set(1, 0, "dark");
  await client.flush();
  await client.close();
  expect(String(driver.display)).toBe("#.##");
});

it("composes apps through transparency, and keeps the last picture", async () => {
  const driver = createDriver({ background: "light" });
  const [low, high] = [
    await Client.connect(linkTo(driver), { uid: "low" }),
    await Client.connect(linkTo(driver), { uid: "high" }),
  ];
  await Promise.all([
    high.set(1, 0, "light"),
    high.set(2, 0, "dark"),
    low.set(0, 0, "dark"),
    low.set(1, 0, "dark"),
  ]);
  await Promise.all([low.flush(), high.flush()]);
  expect([String(driver.display), driver.apps]).toEqual([".#.#", ["low", "high"]]);
  await high.close();
  await expect.poll(() => String(driver.display)).toBe("..##");
  await low.close();
  await expect.poll(() => driver.apps).toEqual([]);
  expect(String(driver.display)).toBe("..##");
});

it.each([
  [false, "...#", 1],
  [true, "#..#", 2],
])("obeys commands before the UID only if anonymous is %s", (anonymous, picture, count) => {
  const [driver, replies] = [createDriver({ anonymous }), []];
  const bytes = hex(
    "00 00000000 00000000 06  05 0001 61  00 00000003 00000000 00 00000004 00000000 06",
  );
  driver.connect({ write: (reply) => replies.push(reply) }).write(bytes);
  expect([String(driver.display), replies.length]).toEqual([picture, count]);
});

it("hangs up on a UID that is not on its list", async () => {
  const driver = createDriver({ uids: ["good"] });
  await expect(Client.connect(linkTo(driver), { uid: "bad" })).rejects.toMatchObject({
    code: "refused",
  });
  const client = await Client.connect(linkTo(driver), { uid: "good" });
  await expect(client.set(4, 0, "light")).rejects.toThrow("in x: expected 0 to 3, found 4");
});

it("holds 200 apps, and is stalled by no silent, slow or deaf one", async () => {
  const driver = new Simulator();
  const listener = await listenTcp(driver, { port: 0 });
  onTestFinished(() => listener.close());
  const named = encode({ type: "uid", uid: "odd" });
  for (const bytes of [
    hex(""),
    Buffer.concat([named, hex("04 01")]),
    Buffer.concat([named, Buffer.alloc(2 ** 22, 6)]),
  ]) {
    const socket = connect(listener)
      .pause()
      .on("error", () => {});
    onTestFinished(() => void socket.destroy());
    await once(socket, "connect");
    socket.write(bytes);
  }
  const draw = async (_, index) => {
    const client = await Client.connect(await connectTcp(listener), {
      uid: `app ${index}`,
      timeout: 60_000,
    });
    await client.set(index % 56, Math.floor(index / 56), "light");
    return client.flush();
  };
  await Promise.all(Array.from({ length: 200 }, draw));
  expect([driver.apps.length, driver.display.pixels.filter(Boolean).length]).toEqual([202, 200]);
});

it("neither hangs nor crashes with 1% of bytes harmed", async () => {
  let successes = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const clock = new VirtualClock();
    const link = faultyLink(linkTo(createDriver()), { seed, clock, drop: 0.005, corrupt: 0.005 });
    const work = Client.connect(link, { uid: "app", clock }).then((client) =>
      client.draw().then(() => client.flush()),
    );
    const error = await clock.run(work).catch((reason) => reason);
    if (error) expect(error).toBeInstanceOf(LinkError);
    else successes++;
  }
  expect(successes).toBeGreaterThan(600);
});

describe("vm simulate", () => {
  const scratch = scratchFolder();

  it("answers, and writes the panels' frames", () => {
    const flags = ["--width", "7", "--height", "7", "--uid", "a", "--panels", scratch.path("bus")];
    const { bytes } = vm(["simulate", "-s", "flipdots", "--stdio", ...flags], {
      input: hex("05 0001 61  00 00000001 00000002  06"),
    });
    expect([bytes, new Uint8Array(readFileSync(scratch.path("bus")))]).toEqual([
      hex("00000007 00000007"),
      hex("80 87 00 00040000000000 8f"),
    ]);
  });
});

it("shows again what an app had drawn, on a driver that has restarted", async () => {
  const client = await Client.connect(linkTo(createDriver()), { uid: "app" });
  await client.set(1, 0, "light");
  client.frame.set(3, 0, "light");
  const [driver, events] = [createDriver(), []];
  driver.on("event", (event) => events.push(event));
  await client.reconnect(linkTo(driver));
  expect(events).toEqual([
    { type: "joined", uid: "app" },
    { type: "display", rows: [".#.."] },
  ]);
  await expect(client.reconnect(linkTo(createDriver({ width: 5 })))).rejects.toThrow(
    "the display has 5 × 1 dots, not 4 × 1",
  );
});
