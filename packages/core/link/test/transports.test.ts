import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Duplex } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { connectTcp, listenTcp } from "@vm/link/node";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { utf8 } from "#testing/bytes";
import { Emitter, Hosts, linkTo, memoryPair, serve, toLink } from "../src/index.js";
import { ask, openChannel, shouter } from "./toy.js";

const SIZE = 500_000;

async function listen(device, options) {
  const listener = await listenTcp(device, { port: 0 }, options);
  onTestFinished(() => listener.close());
  return listener;
}

/** A device that echoes, and tells how much it has had when its host has left. */
function createCounter() {
  let tell;
  const total = new Promise((resolve) => (tell = resolve));
  const connect = (host) => {
    let count = 0;
    return {
      write: (bytes) => ((count += bytes.length), host.write(bytes)),
      close: () => tell(count),
    };
  };
  return { total, connect };
}

describe("a closing link", () => {
  it("delivers all that it has taken to a device that answers, in memory", async () => {
    const counter = createCounter();
    const link = linkTo(counter);
    await link.write(new Uint8Array(SIZE));
    await link.close();
    expect(await counter.total).toBe(SIZE);
  });

  it("delivers it over TCP, to a peer that is slow and talks", async () => {
    const server = createServer();
    onTestFinished(() => void server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const [[peer], link] = await Promise.all([
      once(server, "connection"),
      connectTcp({ port: server.address().port }),
    ]);
    const reading = (async () => {
      let count = 0;
      for await (const chunk of peer) {
        count += chunk.length;
        if (count < SIZE) peer.write("more");
        await setTimeout(20);
      }
      return count;
    })();
    await link.write(new Uint8Array(SIZE));
    await link.close();
    expect(await reading).toBe(SIZE);
  });

  it("delivers writes that nobody has waited for, over Web Streams", async () => {
    let count = 0;
    const write = (bytes) => setTimeout(5).then(() => void (count += bytes.length));
    const link = toLink({
      readable: new ReadableStream(),
      writable: new WritableStream({ write }),
    });
    const writes = [1, 2, 3].map((size) => link.write(new Uint8Array(size)));
    await Promise.all([link.close(), ...writes]);
    expect(count).toBe(6);
  });

  it("gives up on a peer that takes nothing, and rejects the write", async () => {
    const link = toLink(new Duplex({ read() {}, write() {} }));
    const write = expect(link.write(utf8("a"))).rejects.toMatchObject({ code: "closed" });
    await link.close({ linger: 10 });
    await write;
  });
});

describe("a port of Web Serial", () => {
  /** A port that has each stream in turn, and none after the last. */
  function portWith(...sources) {
    const streams = sources.map((pull) => new ReadableStream({ pull }, { highWaterMark: 0 }));
    return {
      writable: new WritableStream(),
      get readable() {
        return streams[this.failures] ?? null;
      },
      failures: 0,
    };
  }

  it("is read on after an error that is not fatal, and ends on one that is", async () => {
    const failing = (text, name) => {
      let isFirst = true;
      return (controller) => {
        if (isFirst) controller.enqueue(utf8(text));
        else controller.error((port.failures++, new DOMException(name, name)));
        isFirst = false;
      };
    };
    const port = portWith(failing("a", "FramingError"), failing("b", "NetworkError"));
    const link = toLink(port);
    expect([await link.read(), await link.read()]).toEqual([utf8("a"), utf8("b")]);
    await expect(link.read()).rejects.toThrow("the link is closed: NetworkError");
    await link.close();
    expect(port.writable.locked).toBe(false);
  });
});

describe("a device with several hosts", () => {
  /** Answers the host that asks, and tells all of a "!". */
  function createTeller() {
    const hosts = new Hosts();
    const connect = (host) => {
      hosts.add(host);
      const write = (bytes) => {
        hosts.noteSpeaker(host);
        hosts.send(bytes, bytes[0] === 0x21 ? undefined : host);
      };
      return { write, close: () => hosts.delete(host) };
    };
    return { hosts, connect };
  }

  it("drops one that does not read, and answers the next", async () => {
    const [teller, errors] = [createTeller(), []];
    const listener = await listen(teller, { onError: (error) => errors.push(error.message) });
    const deaf = connect(listener)
      .pause()
      .on("error", () => {});
    onTestFinished(() => void deaf.destroy());
    await once(deaf, "connect");
    while (errors.length === 0) {
      for (let count = 0; count < 50_000; count++) teller.hosts.send(utf8("<LOUD AND LONG>"));
      await setTimeout(0);
    }
    expect(await ask(openChannel(await connectTcp(listener)), "a", { timeout: 60_000 })).toBe("a");
    expect(errors).toEqual(["a host was dropped, since it does not read"]);
  });

  it("gives none another's reply, though both speak first at once, and a monitor all", async () => {
    const teller = createTeller();
    const [first, second, monitor] = [0, 1, 2].map(() => openChannel(linkTo(teller)));
    const heard = [];
    monitor.on("message", ({ type }) => heard.push(type));
    expect(await Promise.all([ask(first, "a"), ask(second, "b")])).toEqual(["a", "b"]);
    await expect.poll(() => heard).toEqual(["a", "b"]);
  });

  it("ends only the connection in which it throws, and tells of that", async () => {
    const errors = [];
    const device = {
      connect: (host) => ({
        write(bytes) {
          if (bytes.includes(0x78)) throw new Error("out of paper");
          host.write(bytes);
        },
        close() {},
      }),
    };
    const listener = await listen(device, { onError: (error) => errors.push(error.message) });
    const open = async () => openChannel(await connectTcp(listener));
    const patient = { timeout: 60_000 };
    await expect(ask(await open(), "x", patient)).rejects.toMatchObject({ code: "closed" });
    expect([await ask(await open(), "a", patient), errors]).toEqual(["a", ["out of paper"]]);
  });

  it("is stopped by a signal while its host is stalled", async () => {
    const [[near, far], controller] = [memoryPair(), new AbortController()];
    const served = serve(shouter, far, { signal: controller.signal });
    await near.write(utf8("<a>".repeat(100_000)));
    controller.abort();
    await served;
    await expect(near.write(utf8("<a>"))).rejects.toMatchObject({ code: "closed" });
  });
});

it("hands on what a listener throws or rejects with, and tells the others", async () => {
  const bell = new (class extends Emitter {
    ring = () => this.emit("ring", 1);
  })();
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const [heard, errors] = [[], []];
  bell.on("ring", () => JSON.parse("{"));
  bell.on("ring", () => Promise.reject(new RangeError("later")));
  bell.on("ring", (value) => heard.push(value));
  bell.ring();
  await expect.poll(() => logged.mock.calls.length).toBe(2);
  bell.onListenerError = ({ name }) => errors.push(name);
  bell.ring();
  await expect.poll(() => errors).toEqual(["SyntaxError", "RangeError"]);
  expect(heard).toEqual([1, 1]);
});

it("refuses a time-out that is no number, before it sends anything", async () => {
  const [near, far] = memoryPair();
  const channel = openChannel(near);
  for (const call of [
    ask(channel, "a", { timeout: NaN }),
    channel.waitFor("", () => 1, { timeout: NaN }),
  ])
    await expect(call).rejects.toThrow("timeout must be a number of milliseconds, but is NaN");
  await channel.close();
  expect(await far.read()).toBeUndefined();
});

it("goes on over a new link, and rejects what was pending on the old", async () => {
  const channel = openChannel(linkTo(shouter));
  const closes = [];
  channel.on("close", (reason) => closes.push(reason));
  const pending = expect(ask(channel, "mute", { timeout: Infinity })).rejects.toMatchObject({
    code: "closed",
  });
  channel.reconnect(linkTo(shouter));
  await pending;
  expect([await ask(channel, "a"), closes]).toEqual(["A", []]);
});
