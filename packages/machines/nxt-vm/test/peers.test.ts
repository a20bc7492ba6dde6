import { Timeline } from "@vm/machine";
import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { assemble, connect, createMachine, decode, DecodeError } from "../src/index.js";

const FAILURE = new Error("the peer failed");
const PLAY_TONE = [0, 3, 184, 1, 50, 0];
const sleeper = assemble(".clump main wait none, 1000 stop none");

/** Searches, calls the first contact on slot 1, sends it a file, polls all slaves and hangs up. */
const caller = assemble(`.data
  {uword, ubyte command, ubyte first, ubyte second, ubyte, ubyte[] name, uword ended} radio
  {sbyte, ubyte, ubyte, ubyte[] text} mail = {0, 0, 1}
  ubyte[] first  ubyte[] second
  .clump main
  set radio.command, 1  syscall CommExecuteFunction, radio
  set radio.command, 3  set radio.second, 1  syscall CommExecuteFunction, radio
  set radio.command, 0  set radio.first, 1  mov radio.name, "a.dat"
  syscall CommExecuteFunction, radio
  syscall MessageRead, mail
  syscall MessageRead, mail  mov first, mail.text
  syscall MessageRead, mail  mov second, mail.text
  set radio.command, 5  syscall CommExecuteFunction, radio
  stop none`);

/** A master and two slaves with a message each. `fails` says which calls throw, by their numbers. */
function network(fails = () => false) {
  const calls = [];
  let count = 0;
  const options = { firmware: "enhanced", files: [["a.dat", Uint8Array.of(1, 2, 3)]] };
  const timeline = new Timeline((host) => createMachine(caller, host, options));
  const slaves = ["one", "two"].map((name, index) => {
    const slave = createMachine(sleeper, {}, { name });
    slave.receive(Uint8Array.of(0x80, 9, 10, 4, ...Buffer.from(`${name}\0`)));
    const methods = ["receive", "accept", "hangUp"].map((method) => [
      method,
      (argument) => {
        if (fails(count++)) throw FAILURE;
        calls.push(`${name} ${method}${method === "receive" ? ` ${argument[1]}` : ""}`);
        return slave[method](argument);
      },
    ]);
    timeline.machine.meet({ name, ...Object.fromEntries(methods) }, index === 0 ? undefined : 2);
    return slave;
  });
  return { timeline, master: timeline.machine, slaves, calls };
}

const CALLS = [
  "one accept",
  ...[0x81, 0x83, 0x84].map((command) => `one receive ${command}`),
  "one receive 19",
  "two receive 19",
  "one hangUp",
  "two hangUp",
];

it.each([...CALLS.keys()])("does nothing twice when a peer's call %i throws", (failing) => {
  const [straight, broken] = [network(), network((number) => number === failing)];
  straight.master.run();
  expect(() => broken.master.run()).toThrow(FAILURE);
  expect(broken.master.run()).toEqual({ status: "halted" });
  expect(broken.master.registers()).toMatchObject({ first: '"one"', second: '"two"' });
  expect(broken.slaves[0].files().get("a.dat")).toEqual(Uint8Array.of(1, 2, 3));

  for (const count of [0, 3, Infinity]) {
    broken.timeline.back(count);
    broken.timeline.forward();
    expect(broken.master.snapshot()).toEqual(straight.master.snapshot());
    expect(broken.calls).toEqual(CALLS);
  }
});

it("does nothing twice when it goes back from the middle of a file's transfer", () => {
  const { timeline, master, calls } = network((number) => number === 2);
  expect(() => master.run()).toThrow(FAILURE);
  timeline.back(Infinity);
  expect(timeline.forward()).toEqual({ status: "halted" });
  expect(calls).toEqual(CALLS);
});

const sender = (packet) =>
  assemble(`.data {sbyte, ubyte, ubyte[]} out = {0, 1, {${packet}}}
    {sbyte, ubyte, ubyte, ubyte[] text} mail = {0, 10, 1}
    .clump main syscall CommBTWrite, out  syscall MessageRead, mail  stop none`);

it("leaves an error of the slave's host to the slave's run", () => {
  const tones = [];
  let hasFailed = false;
  const event = ({ frequency }) => {
    if (hasFailed) return tones.push(frequency);
    hasFailed = true;
    throw FAILURE;
  };
  const master = createMachine(sender(PLAY_TONE));
  const slave = createMachine(sleeper, { event }, { name: "slave" });
  connect(master, slave);
  expect(master.run()).toEqual({ status: "halted" });
  expect(() => slave.run()).toThrow(FAILURE);
  slave.run();
  expect(tones).toEqual([440]);
});

it("keeps in a replay what a peer did by calling back", () => {
  const timeline = new Timeline((host) => createMachine(sender(PLAY_TONE), host));
  const master = timeline.machine;
  let calls = 0;
  const receive = () => {
    calls++;
    master.receive(Uint8Array.of(0x80, 9, 10, 3, ...Buffer.from("hi\0")));
  };
  master.meet({ name: "echo", receive }, 1);
  for (let round = 0; round < 2; round++) {
    timeline.forward();
    expect([master.registers()["mail.text"], calls]).toEqual(['"hi"', 1]);
    timeline.back(Infinity);
  }
});

it("replays a packet that asked the host, and passes on whatever that throws", () => {
  const source = ".clump main setin 10, 0, Type  wait none, 5  wait none, 50  stop none";
  const error = thrownBy(() => decode(new Uint8Array()));
  let calls = 0;
  const i2c = () => {
    if (calls++ === 0) throw error;
    return Uint8Array.of(42);
  };
  const timeline = new Timeline((host) => createMachine(assemble(source), host), { i2c });
  const brick = timeline.machine;
  const write = () => brick.receive(Uint8Array.of(0, 0x0f, 0, 2, 1, 2, 0x42));
  timeline.forward(2);
  expect(write).toThrow(DecodeError);
  expect([...write()]).toEqual([2, 0x0f, 0]);
  timeline.forward();
  timeline.back(Infinity);
  timeline.forward();
  expect([...brick.receive(Uint8Array.of(0, 0x10, 0)).subarray(2, 5)]).toEqual([0, 1, 42]);
  expect(calls).toBe(2);
});
