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

it("decodes bytes that are written as text, and says how it has read them", () => {
  const run = (input, ...flags) =>
    vm(["decode", "-s", "flipdots", "--from", "host", ...flags], { input });
  const light = (x) => `{"type":"light","x":${x},"y":5}\n`;
  expect(run(Buffer.from("\ufeff0 0 0 0 C 0 0 0 5\r\n", "utf16le"), "--hex")).toMatchObject({
    status: 0,
    stdout: light(12),
    stderr: "<stdin>: read 9 bytes as hexadecimal bytes\n",
  });
  expect(run("0 0 0 0 12 0 0 0 5", "--hex")).toMatchObject({
    stdout: light(18),
    stderr: expect.stringContaining("warning: it could also be decimal bytes: --as decimal"),
  });
  expect(run("0 0 0 0 12 0 0 0 5", "--as", "decimal").stdout).toBe(light(12));
  expect(run("0 0 0 0\nC 0 O 0 5", "--hex")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^<stdin>:2:5: error: "O" is not a hexadecimal byte/),
  });
  expect(run(hex("00 0000000c 00000005"), "--hex")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("leave out --hex"),
  });
  expect(run("0 0 0 0 C 0 0 0 5\n").stderr).toMatch(/looks like hexadecimal bytes; try --hex/);
});

it("encodes as hexadecimal", () => {
  const { stdout } = vm(["encode", ...SYSTEM, "--from", "host", "--hex"], {
    input: '{"type":"home"}\n{"type":"status"}',
  });
  expect(stdout).toBe(`${HOME}\n24 53 00 b1 3a\n`);
});

it("says why the simulator does not obey, and counts the reasons past the hundredth", () => {
  const { status, stderr } = vm(["simulate", "-s", "pkone", "--stdio"], {
    input: "PWDE".repeat(150),
  });
  const lines = stderr.trim().split("\n");
  expect([status, lines.length, lines[0], lines.at(-1)]).toEqual([
    0,
    102,
    "1. ignored feed-watchdog: the watchdog is not running",
    "150 in all were ignored or refused",
  ]);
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
  [["decode", ...SYSTEM, "--from", "host", "--as", "od"], "--as takes one of hex, "],
  [["simulate", ...SYSTEM], "--stdio, --tcp or --serial"],
  [
    ["simulate", ...SYSTEM, "--stdio", "--dialect", "x"],
    "--dialect takes one of firmware, document",
  ],
  [["send", ...SYSTEM, '{"type":"home"}'], "--tcp or --serial"],
])("exits with 2 for %j", (args, message) => {
  expect(vm(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
