import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { statSync, symlinkSync } from "node:fs";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { expectSameBytes, utf8 } from "#testing/bytes";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";

const GREETER = "packages/formats/beam-reader/examples/greeter.beam";
const PRIMES = "packages/machines/brb/examples/primes.bril";
const greeter = vm(["pack", "-"], { input: vm(["inspect", "--json", GREETER]).bytes }).bytes;
const scratch = scratchFolder();

it("lists the systems", () => {
  expect(vm(["systems"]).stdout).toMatch(/^brb +inspect .* run /m);
  expect(JSON.parse(vm(["systems", "--json"]).stdout)).toContainEqual(
    expect.objectContaining({ id: "beam", package: "@vm/beam-reader", extensions: [".beam"] }),
  );
});

it("identifies each file, and goes on after a bad one", () => {
  const cut = scratch.write("cut.beam", greeter.subarray(0, 40));
  const { status, stdout, stderr } = vm(["identify", "missing", cut, "LICENSE", GREETER]);
  expect(stdout.split("\n")).toEqual([
    `${cut}: beam damaged`,
    "LICENSE: unknown",
    `${GREETER}: beam OTP 25 or later, compiler 8.2.3, module greeter`,
    "",
  ]);
  expect(stderr).toContain("missing: no such file or directory\n");
  expect(stderr).toContain(`${cut}: offset 0x4, in size: `);
  expect(status).toBe(1);
});

describe("inspect", () => {
  it("sums a file up", () => {
    expect(vm(["inspect", GREETER]).stdout).toMatch(/^exports \(3\)\n( .*\n)* {2}hello\/1$/m);
    expect(vm(["inspect", PRIMES]).stdout).toMatch(/@main\(limit: int\) +22 instructions/);
  });

  it("prints a model that packs to the same file", () => {
    expectSameBytes(greeter, readFileSync(new URL(`../../../../${GREETER}`, import.meta.url)));
  });

  it("dumps every byte once, also of a damaged file", () => {
    const damaged = greeter.map((byte, offset) => (offset === 20 ? 0x7f : byte));
    for (const [bytes, expected] of [
      [greeter, 0],
      [damaged, 1],
    ]) {
      const { status, stdout } = vm(["inspect", "--hex", "-"], { input: bytes });
      const digits = stdout.split("\n").map((row) => row.slice(10, 57).replaceAll(" ", ""));
      expectSameBytes(Buffer.from(digits.join(""), "hex"), bytes);
      expect(stdout).toMatch(/^00000008 {2}42 45 41 4d +BEAM +formType$/m);
      expect(status).toBe(expected);
    }
  });

  it.each(["inspect", "disasm"])("%s shows damage raw, and fails if Erlang would", (command) => {
    const damaged = (id) => greeter.with(Buffer.from(greeter).indexOf(id) + 8, 0x7f);
    const results = [damaged("Attr"), damaged("ImpT"), greeter.subarray(0, -4)].map((input) =>
      vm([command, "-"], { input }),
    );
    expect(results.map(({ status }) => status)).toEqual([0, 1, 1]);
    for (const { stdout, stderr } of results) {
      expect(stdout).toContain("hello");
      expect(stderr).toContain("warning: offset");
    }
  });

  it("lets no control character of a file reach the terminal", () => {
    const model = vm(["inspect", "--json", GREETER]).stdout.replaceAll(
      "hello",
      "\\u001b[2J\\u009b",
    );
    const path = scratch.path("\x1b[31m.beam");
    expect(vm(["pack", "-", "-o", path], { input: model }).status).toBe(0);
    for (const args of [
      ["identify"],
      ["inspect"],
      ["inspect", "--json"],
      ["inspect", "--hex"],
      ["disasm"],
    ]) {
      const { status, stdout } = vm([...args, path]);
      expect([status, /[^\P{Cc}\n]/u.test(stdout)]).toEqual([0, false]);
    }
  });

  it("reads archives", () => {
    const input = zipSync({ "ebin/a.beam": greeter, "b.beam": greeter, README: utf8("text") });
    const inspect = (...flags) => vm(["inspect", "-", ...flags], { input });
    expect(inspect().stdout.match(/^<stdin>!\S+/gm)).toEqual([
      "<stdin>!/ebin/a.beam:",
      "<stdin>!/b.beam:",
    ]);
    expect(inspect("--json").stderr).toContain("choose one, as in --entry ebin/a.beam");
    expect(JSON.parse(inspect("--json", "--entry", "b.beam").stdout).system).toBe("beam");
  });

  it("takes limits", () => {
    expect(vm(["inspect", "--max-items", "3", GREETER])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("more terms than the limit of 3"),
    });
  });
});

describeWith(["erl"], "an edited module", () => {
  it("runs on the real Erlang", () => {
    const model = vm(["inspect", "--json", GREETER])
      .stdout.replaceAll('"hello"', '"good_morning"')
      .replaceAll("Hello, ", "Good morning, ");
    expect(vm(["pack", "-", "-o", scratch.path("greeter.beam")], { input: model }).status).toBe(0);
    expect(erl('greeter:good_morning("Joe")', { cwd: scratch.folder })).toBe(
      "Good morning, Joe!\n",
    );
  });
});

describe("verify", () => {
  it("walks folders and archives, and names each failure", () => {
    mkdirSync(scratch.path("tree/inner"), { recursive: true });
    scratch.write("tree/a.beam", greeter);
    scratch.write("tree/notes.txt", "not ours");
    const nested = zipSync({ "bad.beam": utf8("FOR1") });
    scratch.write("tree/inner/app.ez", zipSync({ "ebin/b.beam": greeter, "c.zip": nested }));
    symlinkSync("..", scratch.path("tree/inner/loop"));
    symlinkSync("nowhere", scratch.path("tree/dangling"));
    expect(vm(["verify", "tree"], { cwd: scratch.folder })).toMatchObject({
      status: 1,
      stdout: "2 ok, 1 failed\n",
      stderr:
        "tree/inner/app.ez!/c.zip!/bad.beam: offset 0x4, in size: needs 4 bytes, but 0 remain\n",
    });
  });

  it("passes good files, and fails a named file of no system", () => {
    expect(vm(["verify", GREETER, PRIMES])).toMatchObject({
      status: 0,
      stdout: "2 ok, 0 failed\n",
    });
    expect(vm(["verify", "LICENSE"])).toMatchObject({ status: 1, stdout: "0 ok, 1 failed\n" });
  });

  it("does not pass by finding nothing", () => {
    expect(vm(["verify", "scripts"])).toMatchObject({ status: 1, stdout: "0 ok, 0 failed\n" });
  });

  it("stops at archives that nest without end", () => {
    let archive = greeter;
    for (let depth = 0; depth < 9; depth++) archive = zipSync({ a: archive });
    expect(vm(["verify", "-"], { input: archive }).stderr).toContain("nest more than 4 deep");
  });
});

describe("asm, disasm and convert", () => {
  const { bytes } = vm(["asm", PRIMES]);

  it("give the same bytes by every route", () => {
    const text = vm(["disasm", "-"], { input: bytes }).bytes;
    expectSameBytes(vm(["asm", "-"], { input: text }).bytes, bytes);
    const json = vm(["convert", PRIMES, "--to", "bril-json"]).bytes;
    expectSameBytes(vm(["convert", "-", "--to", "brb"], { input: json }).bytes, bytes);
  });

  it("leave the output as it was when they fail, and show every error", () => {
    mkdirSync(scratch.path("kept"));
    const output = scratch.write("kept/out.brb", "old");
    const source = scratch.write("bad.bril", "@main {\n  jmp .a;\n  prnt;\n}");
    const { status, stderr } = vm(["asm", source, "-o", output]);
    expect(stderr.match(/bad\.bril:\d+:\d+: error/g)).toEqual([
      "bad.bril:2:8: error",
      "bad.bril:3:3: error",
    ]);
    expect([status, readFileSync(output, "utf8")]).toEqual([1, "old"]);
    expect(readdirSync(scratch.path("kept"))).toEqual(["out.brb"]);
  });

  it("write through a link, and keep a file's mode", () => {
    const [target, link] = [scratch.write("target", "old"), scratch.path("link")];
    chmodSync(target, 0o600);
    symlinkSync("target", link);
    vm(["asm", PRIMES, "-o", link]);
    expectSameBytes(readFileSync(target), bytes);
    expect([lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([
      true,
      0o600,
    ]);
  });

  it("say why they cannot write", () => {
    expect(vm(["asm", PRIMES, "-o", "no/such/folder"])).toMatchObject({
      status: 1,
      stderr: "no/such/folder: no such file or directory\n",
    });
  });
});

it.each([
  [[], "Usage: vm"],
  [["inspekt"], "Did you mean inspect?"],
  [["inspect"], "missing required argument"],
  [["inspect", "-s", "bean", GREETER], 'Did you mean "beam"?'],
  [["inspect", "--json", "--hex", GREETER], "cannot be used with"],
  [["inspect", "--json", PRIMES], "is source text"],
  [["run", GREETER], 'beam has no "run"'],
  [["convert", PRIMES, "--to", "wav"], "brb converts to brb, bril, bril-json"],
  [["convert", PRIMES, PRIMES, "--to", "brb"], "brb takes at most 1"],
])("exits with 2 for %j", (args, message) => {
  expect(vm(args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
