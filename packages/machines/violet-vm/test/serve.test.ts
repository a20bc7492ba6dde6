import { once } from "node:events";
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout } from "node:timers/promises";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratchFolder } from "#testing/scratch";
import { createMachine, decode, formatNews, runOnline } from "../src/index.js";
import { listen, serveFiles } from "../src/node.js";
import { REST, sourceOf } from "./programs.js";

const scratch = scratchFolder();
const POLL = "/vl/FR/p3.jsp?sn=00904B8C1A2F";
const loading = (value) => sourceOf(`ld r3,${value}|${REST}`);

async function serve(...paths) {
  const lines = [];
  const onNews = (news) => lines.push(formatNews(news).replaceAll(`${scratch.folder}/`, ""));
  const server = await serveFiles(paths, { onNews });
  onTestFinished(() => server.close());
  return { url: server.url, lines };
}

describe("files", () => {
  it("follows edits, and serves the last good one through a bad one", async () => {
    const path = scratch.write("a.vasm", loading(1));
    const { url, lines } = await serve(path);
    async function valueIn(rabbit) {
      await runOnline(rabbit, { url, until: rabbit.time + 25_000 });
      return rabbit.cpu.r[3];
    }
    const newRabbit = () => createMachine(undefined, {}, { replies: "external" });
    const rabbit = newRabbit();
    expect(await valueIn(rabbit)).toBe(1);

    renameSync(scratch.write("draft", loading(2)), path);
    expect(await valueIn(rabbit)).toBe(2);

    scratch.write("a.vasm", loading(300));
    await expect.poll(() => lines.at(-1), { timeout: 20_000 }).toMatch(/^a\.vasm:1:8: error: /);
    expect(await valueIn(newRabbit())).toBe(2);
    rmSync(path);
    expect(await valueIn(newRabbit())).toBe(2);
    expect(lines.filter((line) => line.endsWith("is still served"))).toHaveLength(2);

    scratch.write("a.vasm", loading(3));
    expect(await valueIn(rabbit)).toBe(3);
  });

  it("follows the sounds that a source names", async () => {
    scratch.write("beep", "one");
    const { url } = await serve(scratch.write("b.vasm", sourceOf("/a file beep")));
    async function sound() {
      const response = await fetch(`${url}${POLL}&tc=1`);
      const [frame] = decode(await response.arrayBuffer()).operations;
      return frame && new TextDecoder().decode(frame.music[0]);
    }
    expect([await sound(), await sound()]).toEqual(["one", undefined]);
    mkdirSync(scratch.path("audio"));
    scratch.write("audio/beep", "two");
    expect([await sound(), await sound()]).toEqual(["two", undefined]);
  });

  it.each([
    ["", "c: the file is empty"],
    [Uint8Array.of(0x7f, 5, 0), "c: offset 0x2"],
    [sourceOf("/a file ../secret"), "leads out of the source's folder"],
  ])("refuses to start with %j", async (content, message) => {
    const paths = [scratch.write("good", loading(1)), scratch.write("c", content)];
    await expect(serveFiles(paths)).rejects.toThrow(message);
  });

  it("reports what it refuses", async () => {
    const { url, lines } = await serve(scratch.write("d.vasm", loading(1)));
    const response = await fetch(`${url}/vl/bc.jsp?v=0`);
    expect([response.status, await response.text()]).toEqual([
      404,
      "a rabbit polls /vl/FR/p3.jsp\n",
    ]);
    expect(lines).toEqual(["/vl/bc.jsp is refused with 404: a rabbit polls /vl/FR/p3.jsp"]);
  });
});

describe("clients", () => {
  async function open(handler, options) {
    const server = await listen(handler, options);
    onTestFinished(() => server.close());
    return { ...server, dial: () => connect(server.port, "127.0.0.1") };
  }
  const greet = async () => new Response("hello");

  it.each(["", "GET / HT", "GET / HTTP/1.0\r\nPragma: no"])(
    "drops one that stalls at %j",
    async (start) => {
      const socket = (await open(greet, { timeout: 100 })).dial();
      socket.write(start);
      expect(await text(socket)).toMatch(/^HTTP\/1\.1 408 /);
    },
  );

  it("drops one that does not take its answer", async () => {
    const size = 2 ** 25;
    const server = await open(async () => new Response(new Uint8Array(size)), { timeout: 200 });
    const socket = server.dial().on("error", () => undefined);
    socket.write("GET / HTTP/1.0\r\n\r\n");
    await once(socket, "readable");
    await setTimeout(1500);
    expect((await text(socket)).length).toBeLessThan(size);
  });

  it("waits for a handler that is slow", async () => {
    const { url } = await open(() => setTimeout(1200).then(greet), { timeout: 1000 });
    expect(await (await fetch(url)).text()).toBe("hello");
  });

  it("answers one request of a connection, even one that has finished sending", async () => {
    let count = 0;
    const socket = (await open(() => (count++, greet()))).dial();
    socket.end("GET / HTTP/1.0\r\nConnection: keep-alive\r\n\r\n".repeat(100));
    expect([(await text(socket)).match(/hello/g), count]).toEqual([["hello"], 1]);
  });

  it.each([
    ["\x16\x03\x01\x02\x00", 400],
    [`GET /${"a".repeat(20_000)} HTTP/1.0\r\n\r\n`, 431],
  ])("refuses what is no request, and goes on: %#", async (request, status) => {
    const { url, dial } = await open(greet);
    const socket = dial();
    socket.write(request);
    expect(await text(socket)).toMatch(`HTTP/1.1 ${status} `);
    expect(await (await fetch(url)).text()).toBe("hello");
  });

  it("takes an empty host for none", async () => {
    expect((await open(greet, { host: "" })).url).toMatch("http://127.0.0.1:");
  });
});
