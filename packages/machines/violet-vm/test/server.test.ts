import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { hex } from "#testing/bytes";
import { assemble, createHandler, createMachine, formatPoll } from "../src/index.js";
import { keepRunning, runOnline } from "../src/index.js";
import { listen } from "../src/node.js";
import { build, example, REST } from "./programs.js";

const QUERY =
  "/vl/FR/p3.jsp?sn=00904B8C1A2F&ex=000000000000&v=20&st=01&ts=0000002A&sd=8B05&tc=7FFFFFFF";
const POLL = {
  serial: "00904B8C1A2F",
  extension: "000000000000",
  firmware: 20,
  state: 1,
  subject: 42,
  sent: 0x8b05,
  running: 0x7fffffff,
};
const newRabbit = (options) => createMachine(undefined, {}, { replies: "external", ...options });

async function serve(respond, options) {
  const server = await listen(createHandler(respond), options);
  onTestFinished(() => server.close());
  return server;
}

/** Sends a request as the firmware does: HTTP/1.0, with no Host. */
async function ask({ port }, target, method = "GET") {
  const socket = connect(port, "127.0.0.1");
  socket.write(`${method} ${target} HTTP/1.0\r\nUser-Agent: VIOLET\r\nPragma: no-cache\r\n\r\n`);
  const reply = await buffer(socket);
  const split = reply.indexOf("\r\n\r\n");
  return {
    head: String(reply.subarray(0, split)),
    body: new Uint8Array(reply.subarray(split + 4)),
  };
}

describe("on loopback", () => {
  it("revives a rabbit, hears its button and changes its colour", async () => {
    const program = keepRunning(assemble(example("counter.vasm"), { id: 7 }).bytes);
    const polls = [];
    const { url } = await serve((poll) => {
      polls.push([poll.state, poll.running, poll.sent]);
      if (poll.sent === undefined) return program(poll);
      return { operations: [{ type: "sources", id: 7, values: Uint8Array.of(poll.sent) }] };
    });
    const rabbit = newRabbit({ script: [{ time: 15_000, type: "button", isPressed: true }] });
    const stop = await runOnline(rabbit, { url, until: 30_000 });
    expect(stop).toEqual({ status: "waiting", reason: "time" });
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(polls).toEqual([
      [0, 0, undefined],
      [1, 7, undefined],
      [1, 7, 1],
      [1, 7, undefined],
    ]);
    expect(rabbit.state()).toMatchObject({ frame: 7, sending: null });
    expect(rabbit.state().leds[2]).toEqual([255, 0, 0]);
  });

  it("answers the firmware's request, direct or through a proxy, with plain bytes", async () => {
    const polls = [];
    const server = await serve((poll) => (polls.push(poll), build("nop")));
    for (const target of [QUERY, `${server.url}${QUERY}`]) {
      const { head, body } = await ask(server, target);
      expect(head).toMatch(/^HTTP\/1\.\d 200 /);
      expect(head).toContain(`content-length: ${body.length}`);
      expect(body).toEqual(build("nop", { response: true }));
    }
    expect(polls).toEqual([POLL, POLL]);
    expect(formatPoll(POLL)).toBe(QUERY);
  });

  it.each([
    ["/", "GET", 404, "a rabbit polls /vl/FR/p3.jsp\n"],
    [QUERY, "POST", 405, "a rabbit polls with GET\n"],
    [QUERY, "TRACE", 400, ""],
    ["/vl/FR/p3.jsp", "GET", 400, "sn must be 12 hexadecimal digits\n"],
    [`${QUERY}F`, "GET", 400, "tc must be 1 to 8 hexadecimal digits\n"],
  ])("refuses %s by %s", async (target, method, status, reason) => {
    const { head, body } = await ask(await serve(() => undefined), target, method);
    expect([Number(head.split(" ")[1]), new TextDecoder().decode(body)]).toEqual([status, reason]);
  });

  it("keeps a damaged frame from the rabbit, and goes on serving", async () => {
    const errors = [];
    const replies = [hex("7f05"), build(REST)];
    const { url } = await serve(() => replies.shift(), {
      onError: (error) => errors.push(error.name),
    });
    const rabbit = newRabbit();
    await expect(runOnline(rabbit, { url, until: 100 })).rejects.toThrow("the server gave 500");
    await runOnline(rabbit, { url, until: 100 });
    expect([errors, rabbit.state().frame]).toEqual([["DecodeError"], 1]);
  });
});

it("replaces an older program of the same id, once", async () => {
  const starts = [];
  const event = ({ type, time }) => type === "frame" && starts.push(time);
  const rabbit = createMachine(build(REST), { event }, { replies: "external" });
  const fetch = createHandler(keepRunning(build(`ld r3,3|${REST}`, { transition: 0 })));
  await runOnline(rabbit, { url: "http://127.0.0.1", until: 60_000, fetch });
  expect([starts, rabbit.cpu.r[3]]).toEqual([[0, 10_000], 3]);
  expect(() => keepRunning(hex("7fff"))).toThrow("a rabbit needs a frame to run");
});
