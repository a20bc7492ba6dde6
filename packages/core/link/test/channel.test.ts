import { once } from "node:events";
import { connect } from "node:net";
import { connectTcp, listenTcp, openSerial } from "@vm/link/node";
import { describe, expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { itOverEveryTransport } from "#testing/streams";
import { faultyLink, linkTo, memoryPair, serve, sleep, VirtualClock } from "../src/index.js";
import { ask, openChannel, shouter } from "./toy.js";

itOverEveryTransport(
  "requests take turns",
  () => shouter,
  async (link) => {
    const channel = openChannel(link);
    expect(
      await Promise.all(["a", "b", "c"].map((type) => ask(channel, type, { timeout: 9000 }))),
    ).toEqual(["A", "B", "C"]);
    const pending = expect(ask(channel, "mute", { timeout: Infinity })).rejects.toMatchObject({
      code: "closed",
    });
    await channel.close();
    await pending;
  },
);

it("speaks over Web Streams, and unlocks them", async () => {
  const [there, back] = [new TransformStream(), new TransformStream()];
  const near = { readable: back.readable, writable: there.writable };
  const served = serve(shouter, { readable: there.readable, writable: back.writable });
  const channel = openChannel(near);
  expect(await ask(channel, "a")).toBe("A");
  await channel.close();
  await served;
  expect([near.readable.locked, near.writable.locked]).toEqual([false, false]);
});

describe("a call", () => {
  const open = (device = shouter) => {
    const clock = new VirtualClock();
    return { clock, channel: openChannel(linkTo(device), clock) };
  };

  it("times out, and lets the next one go on", async () => {
    const { clock, channel } = open();
    const [first, second] = await clock.run(
      Promise.allSettled([ask(channel, "mute"), ask(channel, "b")]),
    );
    expect(first.reason).toMatchObject({ code: "timeout", message: "waited 1000 ms for a reply" });
    expect([second.value, clock.now()]).toEqual(["B", 1000]);
  });

  it("is never sent if it is cancelled while it waits its turn", async () => {
    const { clock, channel } = open();
    const [seen, controller] = [[], new AbortController()];
    channel.on("message", ({ type }) => seen.push(type));
    const calls = [ask(channel, "mute"), ask(channel, "b", controller), ask(channel, "c")];
    clock.after(10, () => controller.abort("enough"));
    const results = await clock.run(Promise.allSettled(calls));
    expect([results[1].reason, seen, clock.now()]).toEqual(["enough", ["C"], 1000]);
  });

  it("misses no reply that shares a chunk with another", async () => {
    const { clock, channel } = open();
    const both = channel.converse(async ({ send, receive }) => {
      await send({ type: "twice" });
      return [await receive("one", ({ type }) => type), await receive("two", ({ type }) => type)];
    });
    expect(await clock.run(both)).toEqual(["ONE", "TWO"]);
  });

  it("is rejected, as are all others, when the device hangs up", async () => {
    const { clock, channel } = open();
    const forever = channel.waitFor("nothing", () => undefined, { timeout: Infinity });
    const results = await clock.run(
      Promise.allSettled([ask(channel, "bye"), ask(channel, "a"), forever]),
    );
    expect(results.map(({ value, reason }) => value ?? reason.code)).toEqual([
      "BYE",
      "closed",
      "closed",
    ]);
    expect(clock.now()).toBe(0);
  });

  it("times out when the peer takes nothing more", async () => {
    const clock = new VirtualClock();
    const channel = openChannel(memoryPair()[0], clock);
    await expect(clock.run(channel.send({ type: "a".repeat(1e5) }))).rejects.toMatchObject({
      code: "timeout",
    });
  });
});

describe("a served device", () => {
  it("stops reading while its host does", async () => {
    const [clock, [near, far]] = [new VirtualClock(), memoryPair()];
    let sent = 0;
    void serve(shouter, far);
    const flood = async () => {
      for (; sent < 1e7; sent += 3000) await near.write(utf8("<a>".repeat(1000)));
    };
    await expect(clock.run(flood())).rejects.toThrow("has not ended");
    expect(sent).toBeLessThan(200_000);
  });

  it("answers a host that has finished sending", async () => {
    const listener = await listenTcp(shouter, { port: 0 });
    let text = "";
    await once(
      connect(listener)
        .end("<a><b>")
        .on("data", (data) => (text += data)),
      "close",
    );
    await listener.close();
    expect(text).toBe("<A><B>");
  });
});

it("says why it cannot open a transport", async () => {
  const listener = await listenTcp(shouter, { port: 0 });
  await expect(listenTcp(shouter, listener)).rejects.toThrow(
    /^cannot listen on 127.0.0.1:\d+: EADDRINUSE$/,
  );
  await listener.close();
  await expect(connectTcp(listener)).rejects.toThrow(
    /^cannot connect to 127.0.0.1:\d+: ECONNREFUSED$/,
  );
  await expect(openSerial("no/such/port", 9600)).rejects.toThrow(
    "cannot open no/such/port: No such file or directory",
  );
});

describe("a faulty wire", () => {
  const sent = Uint8Array.from({ length: 20_000 }, (_, at) => at);

  async function carry(options, chunkSize = sent.length) {
    const [clock, [near, far]] = [new VirtualClock(), memoryPair()];
    const wire = faultyLink(near, { clock, ...options });
    const chunks = [];
    const sending = async () => {
      for (let at = 0; at < sent.length; at += chunkSize)
        await wire.write(sent.subarray(at, at + chunkSize));
      await wire.close();
    };
    await clock.run(sending());
    for (let chunk = await far.read(); chunk; chunk = await far.read()) chunks.push(chunk);
    return { bytes: Buffer.concat(chunks), chunks, harmed: wire.harmed, time: clock.now() };
  }

  it("harms about as many bytes as it is told to, and counts them", async () => {
    const [dropping, corrupting] = [
      await carry({ seed: 1, drop: 0.01 }),
      await carry({ seed: 1, corrupt: 0.01 }),
    ];
    expect(sent.length - dropping.bytes.length).toBe(dropping.harmed.dropped);
    expect(sent.filter((byte, at) => byte !== corrupting.bytes[at])).toHaveLength(
      corrupting.harmed.corrupted,
    );
    for (const count of [dropping.harmed.dropped, corrupting.harmed.corrupted])
      expect(Math.abs(count - 200)).toBeLessThan(50);
  });

  it("depends on its seed alone", async () => {
    const harm = async (seed, chunkSize) =>
      (await carry({ seed, drop: 0.1, corrupt: 0.1 }, chunkSize)).bytes.toString("hex");
    expect(await harm(1, 7)).toBe(await harm(1));
    expect(await harm(2)).not.toBe(await harm(1));
  });

  it("splits and delays without changing the order", async () => {
    const { bytes, chunks, time } = await carry({ seed: 1, split: 0.01, delay: 10 });
    expect([bytes.equals(sent), chunks.length > 100, time > 500]).toEqual([true, true, true]);
  });
});

it("has a virtual clock that fires timers in order", async () => {
  const [clock, fired] = [new VirtualClock(), []];
  for (const [name, delay] of Object.entries({ c: 20, a: 10, b: 10 }))
    clock.after(delay, () => fired.push(`${name}${clock.now()}`));
  clock.after(5, () => fired.push("cancelled"))();
  clock.advance(15);
  await clock.run(sleep(clock, 1e6));
  expect([fired, clock.now()]).toEqual([["a10", "b10", "c20"], 1_000_015]);
});
