import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { seededRandom } from "@vm/binary";
import { serve } from "@vm/link";
import { openSerial } from "@vm/link/node";
import { readRecording } from "@vm/link/recording";
import { Simulator } from "@vm/serial-loader";
import { describe, expect, it, onTestFinished } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { eventually, runVm, startVm } from "#testing/service";
import { ptyPair } from "#testing/streams";

const scratch = scratchFolder();
const PKONE = ["-s", "pkone"];
const STORED = "packages/core/link/test/stored/recording.1.jsonl";
const simulate = (...args) => startVm(["simulate", ...args, "--tcp", "0"]);
const proxyTo = ({ address }, ...args) =>
  startVm(["proxy", ...args, "--listen", "0", "--tcp", address]);
const replay = (file, { address }, ...args) => runVm("replay", file, "--tcp", address, ...args);

function hostOf({ port }) {
  const socket = connect({ host: "127.0.0.1", port, allowHalfOpen: true });
  onTestFinished(() => void socket.destroy());
  return socket;
}

async function ask(socket, request, answer) {
  let heard = "";
  const hear = (bytes) => (heard += bytes);
  socket.on("data", hear).write(request);
  await eventually(() => expect(heard).toBe(answer));
  socket.off("data", hear);
}

describe("vm proxy", () => {
  it("passes noise both ways unchanged, after a half-close too, and records it all", async () => {
    const random = seededRandom(3);
    const noise = Uint8Array.from({ length: 300_000 }, () => 256 * random());
    const server = createServer({ allowHalfOpen: true }, (socket) => {
      const chunks = [];
      socket.on("data", (bytes) => chunks.push(bytes));
      socket.on("end", () => socket.end(Buffer.concat(chunks).reverse()));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const file = scratch.path("noise.jsonl");
    const address = `127.0.0.1:${server.address().port}`;
    const proxy = await proxyTo({ address }, "-s", "deltarobot", "--record", file);
    expect(proxy.address).toMatch(/^127\.0\.0\.1:/);
    expectSameBytes(new Uint8Array(await buffer(hostOf(proxy).end(noise))), noise.toReversed());
    await proxy.stop("SIGKILL");
    const { entries } = readRecording(readFileSync(file, "utf8"));
    const sent = (side) => entries.flatMap(({ from, bytes }) => (from === side && bytes) || []);
    expectSameBytes(new Uint8Array(Buffer.concat(sent("host"))), noise);
    expectSameBytes(new Uint8Array(Buffer.concat(sent("device"))), noise.toReversed());
  });

  it("gives each host its own connection, prints both sides, and mentions half a message", async () => {
    const proxy = await proxyTo(await simulate(...PKONE), ...PKONE, "--json");
    const first = hostOf(proxy);
    await ask(first, "PCNE", "PCNF11H1E");
    await ask(hostOf(proxy), "PWFE", "PWFE");
    first.write("PC");
    await eventually(() =>
      expect(proxy.stderr).toMatch(/#1 has sent 2 bytes and no whole message/),
    );
    expect(await proxy.stop()).toBe(0);
    const messages = proxy.objects().filter(({ type }) => type === "message");
    expect(
      messages.map(({ connection, from, message }) => [connection, from, message.type]),
    ).toEqual([
      [1, "host", "get-controller"],
      [1, "device", "controller"],
      [2, "host", "stop-watchdog"],
      [2, "device", "ack"],
      [1, "host", "error"],
    ]);
  });

  it("hangs up on a host when the device is unreachable, and keeps a recording if it cannot listen", async () => {
    const device = await simulate(...PKONE);
    const file = scratch.write("old.jsonl", "old");
    const flags = ["--listen", String(device.port), "--tcp", device.address, "--record", file];
    expect(await runVm("proxy", ...PKONE, ...flags)).toMatchObject({ status: 1 });
    expect(readFileSync(file, "utf8")).toBe("old");
    const proxy = await proxyTo(device, ...PKONE);
    await device.stop();
    await once(hostOf(proxy).resume(), "end");
    expect(await proxy.stop("SIGTERM")).toBe(0);
    expect(proxy.stderr).toMatch(/hung up on .*: cannot connect to .*: ECONNREFUSED/);
  });

  it("fails if it cannot write its recording", () => {
    const flags = ["--listen", "0", "--tcp", "1", "--record", "/dev/full"];
    expect(vm(["proxy", ...PKONE, ...flags])).toMatchObject({
      status: 1,
      stderr: "/dev/full: no space left on device\n",
    });
  });
});

describe("vm replay", () => {
  it("passes on the same device, names the first difference, and owns up to a switch", async () => {
    const file = scratch.path("boot.jsonl");
    const [device, other] = await Promise.all([
      simulate(...PKONE, "--dialect", "mpf"),
      simulate(...PKONE),
    ]);
    const proxy = await proxyTo(device, ...PKONE, "--record", file);
    const host = hostOf(proxy);
    await ask(host, "PCNE", "PCNF11H1E");
    device.type({ type: "set-switch", address: 0, switch: 7, active: true });
    await ask(host, "", "PSW0071E");
    await ask(host, "PRSE", "PRSE");
    expect(await proxy.stop()).toBe(0);
    expect(proxy.stdout).toMatch(/^ +\d+\.\d{3} #1 device \{"type":"reset-done"\}$/m);
    expect(vm(["replay", file, "--print"]).stdout).toBe(proxy.stdout);

    const [same, exact] = [
      await replay(file, device),
      await replay(file, device, "--exact", "--timeout", "200"),
    ];
    expect(same).toMatchObject({
      status: 0,
      stdout: `${file}: ok, 2 messages of the device as recorded\n`,
    });
    expect(same.stderr).toContain("left out 1 message that the outside world caused (switch)");
    expect(exact).toMatchObject({ status: 1, stdout: expect.stringContaining("has not come") });
    const { status, stdout } = await replay(file, other);
    expect([status, ...stdout.split("\n").slice(1)]).toEqual([
      1,
      '  after    {"type":"reset"}',
      '  expected {"type":"reset-done"}',
      '  got      {"type":"reset-done","kind":"nano"}',
      "",
    ]);
  });

  it("plays the stored sample of version 1", async () => {
    const displays = ["28", "56"].map((width) =>
      simulate("-s", "flipdots", "--width", width, "--height", "7"),
    );
    const results = (await Promise.all(displays)).map((device) => replay(STORED, device));
    expect((await Promise.all(results)).map(({ status }) => status)).toEqual([0, 1]);
  });

  it.each([
    [/[^]*/, "", ": the recording is empty"],
    [/\n[^]*/, "\n", ": no host sends anything"],
    ['"version":1', '"version":2', ":1: the recording has version 2"],
    [/"\}\n$/, "", ":9: the line is cut short"],
    ["flipdots", "beam", ': "beam" is no protocol'],
    ['"width":28', '"depth":28', ": flipdots has no option --depth"],
    ['"width":28', '"width":"28"', ': --width cannot be "28"'],
    ['"width":28', '"width":0', ": width must be"],
  ])("refuses a recording in which %s is %j, before it connects", (from, to, message) => {
    const file = scratch.write("bad.jsonl", readFileSync(STORED, "utf8").replace(from, to));
    const { status, stderr } = vm(["replay", file, "--tcp", "0"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(file + message)]);
  });
});

describeWith(["socat"], "serial ports", () => {
  it("lets hosts take turns at a serial device, replays that, and fails when it is unplugged", async () => {
    const wire = await ptyPair(scratch);
    const file = scratch.path("turns.jsonl");
    const device = await startVm(["simulate", ...PKONE, "--serial", wire[1]]);
    const start = (...flags) =>
      startVm(["proxy", ...PKONE, "--listen", "0", "--serial", wire[0], ...flags]);
    const proxy = await start("--record", file);
    const first = hostOf(proxy);
    await ask(first, "PCNE", "PCNF11H1E");
    await once(hostOf(proxy).resume(), "end");
    first.destroy();
    await ask(hostOf(proxy), "PWFE", "PWFE");
    expect(await proxy.stop()).toBe(0);
    expect(proxy.stderr).toContain("another host has the serial port");
    expect((await runVm("replay", file, "--serial", wire[0])).stdout).toContain("ok, 2 messages");

    const again = await start();
    await wire.unplug();
    expect([await again.ended, await device.ended]).toEqual([1, 1]);
    expect(again.stderr).toContain(`\n${wire[0]}: the device has gone`);
    expect(device.stderr).toContain(`\n${wire[1]}: the port has gone`);
  });

  it("serves a host on a serial port, until the device hangs up", async () => {
    const [near, far] = await ptyPair(scratch);
    const device = await simulate(...PKONE);
    const proxy = await startVm([
      "proxy",
      ...PKONE,
      "--listen-serial",
      far,
      "--tcp",
      device.address,
    ]);
    const host = await openSerial(near, 115200);
    onTestFinished(() => host.close());
    await host.write(Buffer.from("PWFE"));
    expect(String(await host.read())).toBe("PWFE");
    await device.stop();
    expect(await proxy.ended).toBe(1);
    expect(proxy.stderr).toContain(`${device.address}: the device has gone`);
  });

  it("sends nothing to a loader until a Nano would have started", async () => {
    const [near, far] = await ptyPair(scratch);
    const link = await openSerial(far, 9600);
    onTestFinished(() => link.close());
    const deafUntil = performance.now() + 1600;
    const deaf = {
      connect(host) {
        const port = new Simulator().connect(host);
        return { write: (bytes) => performance.now() > deafUntil && port.write(bytes), close() {} };
      },
    };
    void serve(deaf, link);
    const ping = (...flags) =>
      runVm("send", "-s", "serial-loader", "--serial", near, ...flags, '{"type":"ping"}');
    expect((await ping("--wait", "1000")).stdout).toBe('{"type":"ack"}\n');
    expect(await ping("--dtr", "pulse")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`cannot set DTR on ${near}`),
    });
  });
});

it("lists the serial ports, whether or not there are any", () => {
  const ports = JSON.parse(vm(["ports", "--json"]).stdout);
  const { status, stdout, stderr } = vm(["ports"]);
  expect([status, stdout.match(/^\S+/gm) ?? []]).toEqual([0, ports.map(({ path }) => path)]);
  expect(stderr.includes("no serial port")).toBe(ports.length === 0);
});

it.each([
  [["proxy", ...PKONE, "--tcp", "1"], "--listen or --listen-serial"],
  [["proxy", ...PKONE, "--listen", "0"], "--tcp or --serial"],
  [["proxy", ...PKONE, "--listen", "0", "--tcp", "1", "--record", "-"], "needs a file"],
  [["proxy", "-s", "flipdots", "--listen", "0", "--tcp", "1", "--width", "0"], "width"],
  [["replay", STORED], "--tcp or --serial"],
  [["replay", STORED, "--tcp", "1", "--dtr", "on"], "cannot be used with"],
])("exits with 2 for %j", (args, message) => {
  expect(vm(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
