import { closeSync, cpSync, mkdirSync, openSync, readFileSync, rmSync } from "node:fs";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { resolve } from "node:path";
import { encode } from "@vm/flipdots-protocol";
import { connectTcp } from "@vm/link/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { command, vm } from "#testing/command";
import { describeWith, describeWithPeer } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { eventually, launch, runVm, startVm } from "#testing/service";
import { ptyPair } from "#testing/streams";

const scratch = scratchFolder();
const PKONE = ["simulate", "-s", "pkone", "--tcp", "0", "--events"];
const setSwitch = (number, active) => ({ type: "set-switch", address: 0, switch: number, active });
const switched = (number, active) => ({ ...setSwitch(number, active), type: "switch" });
const flurry = (count) =>
  Array.from({ length: count }, (_, index) => setSwitch(1, index % 2 === 0));

async function closedSwitches({ address }) {
  const request = '{"type":"get-switches","address":0}';
  const { stdout } = await runVm(
    "send",
    "-s",
    "pkone",
    "--tcp",
    address,
    "--wait",
    "1000",
    request,
  );
  return JSON.parse(stdout).active;
}

describe("the outside world", () => {
  it("comes on standard input, where a wrong line and the end stop nothing", async () => {
    const device = await startVm(PKONE);
    device.child.stdin.write('\ufeff\r\n{type}\r\nx\0\0\n{"type":"tilt"}\n');
    device.type({ ...setSwitch(7, true), address: 1 }, setSwitch(99, true), setSwitch(7, true));
    await eventually(() => expect(device.objects()).toEqual([switched(7, true)]));
    device.child.stdin.end(JSON.stringify(setSwitch(8, true)));
    await eventually(() => expect(device.objects()).toHaveLength(2));
    expect([await closedSwitches(device), await device.stop()]).toEqual([[7, 8], 0]);
    expect(device.stderr.match(/(?<=^<stdin>:)\d+/gm)).toEqual(["2", "3", "4", "5", "6"]);
    expect(device.stderr).not.toContain("internal error");
  });

  it("is refused by a device that has none", async () => {
    const device = await startVm(["simulate", "-s", "flipdots", "--tcp", "0"]);
    device.type({ type: "reset" });
    await eventually(() => expect(device.stderr).toContain("<stdin>:1: flipdots takes no inputs"));
    expect(await device.stop()).toBe(0);
  });

  it("may be an input that cannot be read, as under nohup", async () => {
    const input = openSync("/dev/null", "w");
    onTestFinished(() => closeSync(input));
    const device = await startVm(PKONE, { stdio: [input, "pipe", "pipe"] });
    expect([await closedSwitches(device), await device.stop()]).toEqual([[], 0]);
    expect(device.stderr).toBe(`listening on ${device.address}\n`);
  });
});

describeWith(["socat", "bash"], "a terminal", () => {
  it("is not read from the background, and is from the foreground", async () => {
    const [log, events, go] = ["log", "events", "go"].map((name) => scratch.write(name, ""));
    const script = scratch.write(
      "job.sh",
      `set -m; "${process.execPath}" "${command}" ${PKONE.join(" ")} >${events} 2>${log} &
       trap "kill -9 $!" EXIT; while [ ! -s ${go} ]; do sleep 0.05; done; fg`,
    );
    const terminal = launch("socat", ["-", `exec:bash ${script},pty,setsid,ctty,stderr`]);
    const address = await eventually(() => /on (.*)\n/.exec(readFileSync(log, "utf8"))[1]);
    terminal.type(setSwitch(7, true));
    await eventually(() => expect(terminal.stdout).toContain("set-switch"));
    expect(await closedSwitches({ address })).toEqual([]);
    writeFileSync(go, "go");
    await eventually(() => expect(readFileSync(events, "utf8")).toContain('"switch":7'));
    terminal.child.stdin.write("\x03");
    await terminal.ended;
  });
});

describe("the reader of the events", () => {
  it("may be stuck, which holds up neither a host nor SIGTERM", async () => {
    const device = await startVm(PKONE);
    device.child.stdout.pause();
    device.type(...flurry(20_000), setSwitch(2, true));
    await eventually(async () => expect(await closedSwitches(device)).toEqual([2]));
    device.child.once("exit", () => device.child.stdout.resume());
    expect(await device.stop("SIGTERM")).toBe("SIGTERM");
  });

  it("may be gone", async () => {
    const device = await startVm(PKONE);
    device.child.stdout.destroy();
    device.type(...flurry(3));
    await eventually(async () => expect(await closedSwitches(device)).toEqual([1]));
    expect(await device.stop("SIGTERM")).toBe(0);
  });

  it("is told how many it has missed, once 16 MiB have waited for it", async () => {
    const size = ["--width", "1024", "--height", "1024"];
    const device = await startVm(["simulate", "-s", "flipdots", "--tcp", "0", "--events", ...size]);
    device.child.stdout.pause();
    const app = await connectTcp(device);
    onTestFinished(() => app.close());
    await app.write(encode({ type: "uid", uid: "a" }));
    for (let x = 0; x < 20; x++) {
      await app.write(encode({ type: "light", x, y: 0 }));
      await app.write(encode({ type: "get-resolution" }));
      await app.read();
    }
    device.child.stdout.resume();
    await eventually(() => expect(device.stdout.slice(-40)).toMatch(/"dropped".*\n/));
    const events = device.objects();
    expect(events.filter(({ type }) => type === "display").length + events.at(-1).count).toBe(20);
  });

  it("cannot share the output with the wire", () => {
    expect(vm(["simulate", "-s", "pkone", "--stdio", "--events"]).status).toBe(2);
  });
});

it.each([
  [
    ["-s", "serial-loader", "--dialect", "course", "--save"],
    "\x04\x25\x24\x01\x00\x03\x22\x22\x00",
  ],
  [["-s", "flipdots", "--anonymous", "--panels"], "\0\0\0\0\x01\0\0\0\x01"],
])("ends with one line if the file of %j cannot be written", async (flags, request) => {
  const folder = scratch.path(flags[1]);
  mkdirSync(folder);
  const device = await startVm(["simulate", "--tcp", "0", ...flags, `${folder}/out`]);
  rmSync(folder, { recursive: true });
  const host = connect(device.port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void host.destroy());
  host.resume().write(request);
  expect(await device.ended).toBe(1);
  expect(device.stderr.split("\n").slice(1)).toEqual([
    `${folder}/out: no such file or directory`,
    "",
  ]);
});

it("hints at the dialect when a host hangs as Mission Pinball Framework does", async () => {
  const device = await startVm(PKONE);
  const host = connect(device.port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void host.destroy());
  host.resume().write("PCNEPRSE");
  await eventually(() => expect(device.stderr).toMatch(/^hint: .*--dialect mpf/m));
});

describeWithPeer("VM_MPF", "Mission Pinball Framework", () => {
  const [START, TROUGH, FLIPPER_BUTTON, TARGET] = [1, 2, 3, 4];
  const [EJECT, FLIPPER] = [1, 2];

  async function boot(dialect) {
    const [near, far] = await ptyPair(scratch);
    const machine = scratch.path(dialect);
    cpSync("packages/protocols/pkone-protocol/examples/mpf", machine, { recursive: true });
    const config = `${machine}/config/config.yaml`;
    writeFileSync(config, readFileSync(config, "utf8").replace("/tmp/pkone-host", near));
    const flags = ["--dialect", dialect, "--serial", far, "--events"];
    const nano = await startVm(["simulate", "-s", "pkone", ...flags]);
    nano.type(setSwitch(TROUGH, true));
    await eventually(() => expect(nano.objects()).toEqual([switched(TROUGH, true)]));
    const mpf = launch(
      process.env.VM_PYTHON ?? "/usr/bin/python3",
      "-B -m mpf game . -t -b -a -A".split(" "),
      {
        cwd: machine,
        env: { ...process.env, PYTHONPATH: resolve(process.env.VM_MPF) },
        stdio: ["ignore", "pipe", "pipe"],
      },
    );
    return { nano, mpf };
  }

  it("plays a ball", async () => {
    const { nano, mpf } = await boot("mpf");
    const logs = (text) => eventually(() => expect(mpf.stderr).toContain(text));
    const does = (event) =>
      eventually(() => expect(nano.objects()).toContainEqual(expect.objectContaining(event)));
    const powers = (number) =>
      nano
        .objects()
        .flatMap(({ type, coil, power }) => (type === "coil" && coil === number ? power : []));
    const tap = (number) => nano.type(setSwitch(number, true), setSwitch(number, false));

    await logs("Initial balls found: 1");
    await logs("Starting the main run loop");
    tap(START);
    await eventually(() => expect(powers(EJECT)).toEqual([99, 0]));
    nano.type(setSwitch(TROUGH, false));

    await does({ type: "set-rule", coil: FLIPPER, switch1: FLIPPER_BUTTON, pulseMs: 30 });
    nano.type(setSwitch(FLIPPER_BUTTON, true));
    await eventually(() => expect(powers(FLIPPER)).toEqual([99, 24]));
    nano.type(setSwitch(FLIPPER_BUTTON, false));

    await logs("Wait for confirm");
    tap(TARGET);
    await logs("'player_score'====== Args={'value': 100,");
    await logs("'balldevice_bd_trough_ball_count_changed'====== Args={'balls': 0}");

    nano.type(setSwitch(TROUGH, true));
    await logs("'ball_drain'");
    await logs("'game_ended'");
    await does({ type: "delete-rule", coil: FLIPPER });
    tap(FLIPPER_BUTTON);
    await mpf.stop();
    expect(await nano.stop()).toBe(0);
    expect([powers(EJECT), powers(FLIPPER)]).toEqual([
      [99, 0],
      [99, 24, 0],
    ]);
    expect(nano.stdout).not.toContain("watchdog-timeout");
  });

  it("hangs on the document's dialect, and the simulator says what to do", async () => {
    const { nano, mpf } = await boot("document");
    await eventually(() => expect(nano.stderr).toMatch(/^hint: .*--dialect mpf/m));
    expect(mpf.stderr).toContain("Connected! Board Type: PKONE Nano");
    expect(mpf.stderr).not.toContain("init_done");
  });
});
