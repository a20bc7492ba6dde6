import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, it, onTestFinished } from "vitest";
import { hex } from "#testing/bytes";
import { command, simulate, vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { ptyPair } from "#testing/streams";

const SYSTEM = ["-s", "deltarobot"];
const HOME = "24 48 00 a6 3a";
const typesIn = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).type);
const encode = (input, from = "host") => vm(["encode", ...SYSTEM, "--from", from], { input });
const decode = (input, from = "host") => vm(["decode", ...SYSTEM, "--from", from], { input });

it("encodes lines however they were saved", () => {
  const text = '\ufeff{"type": "home"}\r\n\r\n\t{"type": "home"}';
  for (const input of [text, Buffer.from(text, "utf16le")]) {
    expect(encode(input)).toMatchObject({ status: 0, bytes: hex(HOME + HOME) });
  }
});

it("stops at a wrong line, and names it", () => {
  const lines = (bad) => `{"type":"home"}\n${bad}\n{"type":"home"}\n`;
  expect(encode(lines('{"type":"move","position":[1,2]}'))).toMatchObject({
    status: 1,
    bytes: hex(HOME),
    stderr: expect.stringMatching(/^<stdin>:2: in position: /),
  });
  expect(encode(lines("{type}")).stderr).toMatch(/^<stdin>:2:2: error: /);
});

it("decodes errors as lines, and goes on", () => {
  const { status, stdout } = decode(hex(`00ff ${HOME} 24`));
  expect([status, typesIn(stdout)]).toEqual([1, ["error", "home", "error"]]);
  expect(JSON.parse(stdout.split("\n")[0])).toMatchObject({ offset: 0, bytes: { $bytes: "00ff" } });
});

it("simulates on its standard streams until the input ends, and carries NaN through JSON", () => {
  const { status, bytes, stderr } = vm(["simulate", ...SYSTEM, "--stdio"], { input: hex(HOME) });
  const { stdout } = decode(bytes, "device");
  expect([status, stderr, typesIn(stdout).slice(0, 2)]).toEqual([0, "", ["ack", "report"]]);
  expect(encode(stdout, "device").bytes).toEqual(bytes);
});

it("decodes each frame as it arrives", async () => {
  const child = spawn(process.execPath, [command, "decode", ...SYSTEM, "--from", "host"]);
  onTestFinished(() => void child.kill());
  child.stdin.write(hex(HOME));
  expect(String(await once(child.stdout, "data"))).toBe('{"type":"home"}\n');
});

it("sends over TCP, and sends nothing if any message is wrong", async () => {
  const { address, stop } = await simulate([...SYSTEM, "--tcp", "0", "--dialect", "document"]);
  const send = (...messages) => vm(["send", ...SYSTEM, "--tcp", address, ...messages]);
  expect(address).toMatch(/^127\.0\.0\.1:\d+$/);
  expect(send('{"type":"home"}', '{"type":"fly"}')).toMatchObject({ status: 1, stdout: "" });
  expect(JSON.parse(send('{"type":"status"}').stdout)).toMatchObject({
    state: "idle",
    layout: "document",
  });
  expect(await stop()).toBe(0);
  expect(send('{"type":"home"}')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot connect"),
  });
});

describeWith(["socat"], "a serial port", () => {
  const scratch = scratchFolder();

  it("carries a message and its reply", async () => {
    const [near, far] = await ptyPair(scratch);
    const { stop } = await simulate([...SYSTEM, "--serial", far]);
    const { stdout } = vm([
      "send",
      ...SYSTEM,
      "--serial",
      near,
      "--wait",
      "1000",
      '{"type":"cancel"}',
    ]);
    expect([typesIn(stdout), await stop()]).toEqual([["ack", "report"], 0]);
  });
});

it.each([
  [["decode", "--from", "host"], "--system"],
  [["decode", "-s", "beam", "--from", "host"], 'beam has no "decode"'],
  [["simulate", ...SYSTEM], "--stdio, --tcp or --serial"],
  [
    ["simulate", ...SYSTEM, "--stdio", "--dialect", "x"],
    "--dialect takes one of firmware, document",
  ],
  [["send", ...SYSTEM, '{"type":"home"}'], "--tcp or --serial"],
])("exits with 2 for %j", (args, message) => {
  expect(vm(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
