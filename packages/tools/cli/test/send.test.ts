import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { hex } from "#testing/bytes";
import { command, simulate } from "#testing/command";

const ACK_OF_CANCEL = "24 41 01 43 e3 3a";
const [HOME, CANCEL, STATUS] = ["home", "cancel", "status"].map((type) => ({ type }));
const move = (distance) => ({ type: "move", position: [distance, 0, 0] });

/** The devices of these tests are in this process, so the command must not block it. */
function send(system, address, ...items) {
  const args = items.map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      [command, "send", "-s", system, "--tcp", address, "--timeout", "20000", ...args],
      (error, stdout, stderr) => {
        const replies = stdout
          .split("\n")
          .filter(Boolean)
          .map((line) => JSON.parse(line));
        resolve({ status: error?.code ?? 0, replies, stderr });
      },
    ),
  );
}

async function deviceThat(answer) {
  const server = createServer((socket) =>
    socket.on("error", () => {}).once("data", () => answer(socket)),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

it.each([
  ["hangs up", (socket) => socket.end(), /^message 1: the device has hung up/],
  ["cuts a frame and hangs up", (socket) => socket.end(hex("24 41 01")), /cut short/],
  ["cuts a second frame", (socket) => socket.write(hex(`${ACK_OF_CANCEL} 24 73`)), /cut short/],
  ["refuses", (socket) => socket.write(hex("24 4e 01 43 f0 3a")), /refuses "cancel"/],
])("fails if the device %s", async (_, answer, reason) => {
  expect(await send("deltarobot", await deviceThat(answer), CANCEL)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(reason),
  });
});

it("fails if the device says nothing", async () => {
  const address = await deviceThat(() => {});
  expect(await send("deltarobot", address, CANCEL, "--timeout", "400")).toMatchObject({
    status: 1,
    stderr: "message 1: no reply in 400 ms\n",
  });
});

it("lets a device hang up once it has answered, and names what that has left unsent", async () => {
  const address = await deviceThat((socket) => socket.end(hex(ACK_OF_CANCEL)));
  expect(await send("deltarobot", address, CANCEL)).toMatchObject({ status: 0, stderr: "" });
  expect(await send("deltarobot", address, CANCEL, STATUS, "--wait", "9000")).toMatchObject({
    status: 1,
    stderr: "message 2: not sent, since the link has ended\n",
  });
});

it.each([
  ["pkone", [], [{ type: "pulse-coil", address: 0, coil: 1 }], "refuses PCP: invalid arguments"],
  ["serial-loader", [], [{ type: "run", address: 1e6 }, { type: "get-status" }], "invalid-address"],
  ["flipdots", ["--uid", "good"], [{ type: "uid", uid: "bad" }, "--wait", "9000"], "hung up"],
])("fails on a refusal of %s", async (system, flags, messages, reason) => {
  const { address } = await simulate(["-s", system, "--tcp", "0", ...flags]);
  expect(await send(system, address, ...messages)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(reason),
  });
});

describe("a robot", () => {
  it("is followed through each job, and can be asked and cancelled on its way", async () => {
    const { address } = await simulate(["-s", "deltarobot", "--tcp", "0"]);
    const last = async (...items) => {
      const { status, replies } = await send("deltarobot", address, ...items);
      return { status, ...replies.findLast(({ type }) => type === "report") };
    };
    const arrived = { status: 0, state: "idle", position: [20, 0, 0] };
    expect(await last(HOME, move(20), "--wait", "1500")).toMatchObject(arrived);
    expect(await last(move(1e6), CANCEL)).toMatchObject({ status: 0, state: "idle" });
    expect(await last(move(1e6), "--detach")).toMatchObject({ status: 0, state: "moving" });
    expect(await last(STATUS)).toMatchObject({ status: 0, state: "moving" });
    expect(await last(CANCEL)).toMatchObject({ status: 0, state: "idle" });
  });
});
