import { once } from "node:events";
import { connect } from "node:net";
import { linkTo, sleep, VirtualClock } from "@vm/link";
import { listenTcp } from "@vm/link/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { hex } from "#testing/bytes";
import { heldLink } from "#testing/held-link";
import { Client, createDecoder, Simulator } from "../src/index.js";

describe.each(["firmware", "document"])("a robot of the %s", (dialect) => {
  async function homed() {
    const clock = new VirtualClock();
    const robot = new Simulator({ dialect, clock });
    const wire = heldLink(linkTo(robot));
    const client = new Client(wire, { clock });
    await clock.run(client.home());
    return { clock, robot, wire, client };
  }

  it.each([
    ["cancel", "50, 25, 0"],
    ["move", "1, 2, 3"],
  ])("says where it has stopped after another host's %s", async (call, place) => {
    const { clock, robot, client } = await homed();
    const other = new Client(linkTo(robot), { clock });
    void sleep(clock, 1000).then(() => (call === "move" ? other.move([1, 2, 3]) : other.cancel()));
    await expect(clock.run(client.move([100, 50, 0]))).rejects.toMatchObject({
      code: "superseded",
      message: `the robot has stopped at ${place}, and not at 100, 50, 0`,
    });
  });

  it("does not take a late acknowledgement for that of a move that was lost", async () => {
    const { clock, robot, wire, client } = await homed();
    clock.after(2200, wire.hold());
    await expect(clock.run(client.move([1, 1, 1]))).rejects.toMatchObject({ code: "timeout" });
    wire.loses = (bytes) => bytes[1] === 0x4d;
    await expect(clock.run(client.move([9, 9, 9]))).rejects.toMatchObject({ code: "timeout" });
    expect(robot.report.position).toEqual([1, 1, 1]);
  });

  it("is homed again on a reconnection only if it has lost its position", async () => {
    const { clock, robot, client } = await homed();
    await clock.run(client.move([5, 5, 5]));
    const reconnect = async (options) =>
      (await clock.run(client.reconnect(linkTo(robot), options))).position;
    expect(await reconnect()).toEqual([5, 5, 5]);
    robot.reset();
    expect(await reconnect({ home: false })).toEqual([NaN, NaN, NaN]);
    expect(await reconnect()).toEqual([0, 0, 0]);
  });

  it("refuses an unknown opcode only as the document does", () => {
    const heard = [];
    const port = new Simulator({ dialect, clock: new VirtualClock() }).connect({
      write: (bytes) => heard.push(...createDecoder("device").push(bytes)),
    });
    port.write(hex("24 58 00 b6 3a  24 58 00 b7 3a"));
    expect(heard).toEqual(dialect === "document" ? [{ type: "nack", opcode: "X" }] : []);
  });
});

it("tells a host that has finished sending when its job ends", async () => {
  const robot = new Simulator({ dialect: "document", homingTime: 100 });
  const listener = await listenTcp(robot, { port: 0 });
  onTestFinished(() => listener.close());
  const [decoder, heard] = [createDecoder("device"), []];
  const socket = connect(listener).end(hex("24 48 00 a6 3a"));
  await once(
    socket.on("data", (bytes) => heard.push(...decoder.push(bytes))),
    "close",
  );
  expect(heard).toEqual([{ type: "ack", opcode: "H" }, { type: "homed" }]);
});
