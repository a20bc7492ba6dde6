import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { hex } from "#testing/bytes";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { root } from "../../../../scripts/workspace.js";

const scratch = scratchFolder();
const GREET = "packages/machines/violet-vm/examples/greet.vasm";
const COUNTER = "packages/machines/violet-vm/examples/counter.vasm";
const BAR = "packages/protocols/flipdots-protocol/examples/bar";

async function serve(...args) {
  const options = { cwd: root, env: { ...process.env, TMPDIR: scratch.folder } };
  const child = spawn(process.execPath, [command, "serve", "--port", "0", ...args], options);
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => (printed[name] += text));
  const sees = (name) => expect.poll(() => printed[name], { timeout: 60_000 });
  await sees("stderr").toMatch(/^listening on .*\n/m);
  const [, address] = /^listening on (.*)/m.exec(printed.stderr);
  return {
    address,
    printed,
    sees,
    tell: (order) => child.stdin.write(`${JSON.stringify(order)}\n`),
    stop: async (signal) => (child.kill(signal), (await closed)[0]),
    async poll(query) {
      const response = await fetch(`${address}/vl/FR/p3.jsp?${query}`);
      return new Uint8Array(await response.arrayBuffer());
    },
  };
}

describe("rabbits", () => {
  const responseOf = (path) => vm(["asm", path, "--response", "--id", "7"]).bytes;

  it("each get their file once, and Ctrl-C does not wait for a client", async () => {
    const server = await serve(GREET, "--id", "7", "--rabbit", `00:00:00:00:00:0b=${COUNTER}`);
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    const idle = connect(new URL(server.address).port, "127.0.0.1").on("error", () => undefined);
    await once(idle, "connect");
    expect(await server.poll("sn=00000000000A&tc=0")).toEqual(responseOf(GREET));
    expect(await server.poll("sn=00000000000B&tc=0")).toEqual(responseOf(COUNTER));
    expect(await server.poll("sn=00000000000A&tc=7&sd=8B05")).toEqual(hex("7fff"));
    expect(await server.stop("SIGINT")).toBe(0);
    expect(server.printed.stdout.split("\n")).toEqual([
      "00000000000A runs no frame",
      `00000000000A is given ${GREET}, frame 7`,
      "00000000000B runs no frame",
      `00000000000B is given ${COUNTER}, frame 7`,
      "00000000000A runs frame 7",
      "00000000000A sends 0x8b05 (left ear at 11, right at 5)",
      "",
    ]);
  });

  it("keep the last good file while a broken one is reported", async () => {
    const path = scratch.write("a.vasm", readFileSync(COUNTER));
    const server = await serve(path, "--id", "7", "--json");
    scratch.write("a.vasm", " jump\n end\n");
    await server.sees("stderr").toContain('a.vasm:1:2: error: unknown instruction "jump"');
    expect(await server.poll("sn=00000000000A&sd=1")).toEqual(responseOf(COUNTER));

    const { port } = new URL(server.address);
    expect(vm(["serve", GREET, "--port", port])).toMatchObject({
      status: 1,
      stderr: `port ${port}: it is in use; choose another with --port\n`,
    });
    expect(await server.stop("SIGTERM")).toBe(0);
    expect(server.printed.stdout.trim().split("\n").map(JSON.parse)).toContainEqual({
      type: "sent",
      serial: "00000000000A",
      value: 1,
      frame: 0,
      meaning: { type: "double-click" },
    });
  });
});

it("keeps FlipApps and their settings from one run to the next", async () => {
  const options = ["-s", "flipdots", "--repository", scratch.path("apps"), "--width", "7"];
  const first = await serve(...options, BAR);
  expect(first.address).toMatch(/^127\.0\.0\.1:\d+$/);
  first.tell({ type: "set", id: "org.example.bar", name: "width", value: 5 });
  first.tell({ type: "set", id: "org.example.bar", name: "length", value: 5 });
  await first.sees("stdout").toContain("org.example.bar has length = 5");
  await first.sees("stderr").toContain("<stdin>:1: in width: the app has no such property");
  expect(vm(["serve", ...options])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("another manager has it open"),
  });
  await first.stop("SIGKILL");

  const second = await serve(...options);
  const shown = () => (second.tell({ type: "show" }), second.printed.stdout);
  await expect.poll(shown, { timeout: 60_000 }).toContain("\n#####..\n");
  await second.stop("SIGINT");
  expect(second.printed.stdout).toMatch(/org\.example\.bar is stopped\n$/);
});

it.each([
  [[], 2, "name a file to serve"],
  [["-"], 2, "standard input cannot be served"],
  [[GREET, "--host", ""], 2, "--host needs an address"],
  [[GREET, "--rabbit", COUNTER], 2, "--rabbit takes SERIAL=FILE"],
  [[GREET, "missing.vasm"], 1, "missing.vasm: no such file or directory"],
  [[GREET, "docs"], 1, "docs: it is not a plain file"],
  [[GREET, "--id", "0"], 1, "greet.vasm: a rabbit takes id 0 for no frame"],
  [["-s", "flipdots", BAR], 2, "say where the apps are kept"],
  [
    ["-s", "flipdots", GREET, "--repository", "none"],
    1,
    "an app is a folder, a zip archive or a jar",
  ],
])("refuses %j before it listens", (args, status, message) => {
  const result = vm(["serve", "--port", "0", ...args], { timeout: 60_000 });
  expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(message)]);
  expect(result.stderr).not.toContain("listening");
});
