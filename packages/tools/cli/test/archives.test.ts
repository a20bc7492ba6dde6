import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { identifyArchive, summarizeArchive, unpack } from "@vm/catalog";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { command, vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";

const example = (path) => readFileSync(new URL(`../../../formats/${path}`, import.meta.url));
const greeter = example("java-class/examples/Greeter.class");
const module = example("beam-reader/examples/greeter.beam");
const APPLE_DOUBLE = hex("00051607 00020000");
const scratch = scratchFolder();
const inScratch = (...args) => vm(args, { cwd: scratch.folder });

describe("a jar with damaged entries", () => {
  const jar = Buffer.from(
    zipSync({
      "Crc.class": greeter,
      "Cut.class": greeter.subarray(0, 300),
      "Garbled.class": greeter,
      "__MACOSX/._Good.class": APPLE_DOUBLE,
      "Good.class/": greeter,
      "notes.txt": utf8("text"),
    }),
  );
  jar[jar.indexOf("PK\x01\x02") + 16] ^= 1;
  jar[jar.indexOf("Garbled.class") + "Garbled.class".length] = 7;
  scratch.write("a.jar", jar);
  const warned = (stderr) => stderr.match(/(?<=^a\.jar!\/)\w+(?=\.class: warning: offset)/gm);

  it("is named as an archive, with what it holds", () => {
    expect(inScratch("identify", "a.jar")).toMatchObject({
      status: 0,
      stdout: "a.jar: archive jar, 5 files (2 damaged): 3 java-class, 2 other\n",
    });
  });

  it("fails verification in those entries alone", () => {
    const { stdout, stderr } = inScratch("verify", "a.jar");
    expect(stdout).toBe("1 ok, 3 failed\n");
    expect(stderr).toMatch(/^a.jar!\/Crc.class: offset 0x0: the entry's CRC-32 is wrong\n/);
  });

  it.each(["inspect", "disasm"])("is shown whole by %s, and they are shown raw", (name) => {
    const { status, stdout, stderr } = inScratch(name, "a.jar");
    expect(warned(stderr)).toEqual(["Crc", "Cut", "Garbled"]);
    expect(stdout.match(/class (public super )?Greeter$/gm)).toHaveLength(2);
    expect(stdout).toContain("a.jar!/Cut.class: damaged, 300 bytes\n00000000  ca fe ba be");
    expect(stdout).toMatch(/Garbled.class: damaged, \d+ bytes\n00000000 {2}07/);
    expect(status).toBe(1);
  });

  it("gives one entry as if it were a file", () => {
    const { stdout } = vm(["disasm", "-"], { input: greeter });
    const { stderr, ...rest } = inScratch("disasm", "a.jar", "--entry", "Crc.class");
    expect([rest.status, rest.stdout, warned(stderr)]).toEqual([0, stdout, ["Crc"]]);
    expect(inScratch("disasm", "a.jar", "--entry", "No.class")).toMatchObject({
      status: 1,
      stderr: "a.jar: found no No.class in it\n",
    });
  });
});

it("tells a jar behind a launching script from a term that holds a zip", () => {
  const zip = zipSync({ "A.class": greeter });
  const term = Buffer.concat([hex(`836d${zip.length.toString(16).padStart(8, "0")}`), zip]);
  const script = Buffer.concat([utf8('#!/bin/sh\nexec java -jar "$0"\n'), zip]);
  const jmod = Buffer.concat([utf8("JM\x01\0"), zip]);
  const kinds = [term, script, jmod].map((bytes) => identifyArchive({ name: "a", bytes }));
  expect(kinds).toEqual([undefined, "zip", "jmod"]);
});

it("stops at archives that multiply their files", () => {
  const many = (bytes) =>
    zipSync(Object.fromEntries(Array.from({ length: 100 }, (_, name) => [name, bytes])), {
      level: 0,
    });
  const bytes = zipSync({ a: many(many(zipSync({ a: hex("") }))) });
  const files = [...unpack({ name: "a.zip", bytes })];
  expect(files.filter(({ damage }) => !damage).length).toBeLessThan(6000);
  expect(files.at(-1).damage.message).toMatch(/too many files/);
});

it("inflates an archive to at most 4 MiB and 32 times its own size", () => {
  const zip = Buffer.from(
    zipSync({ "a.etf": new Uint8Array(2 ** 18), film: new Uint8Array(2 ** 18) }, { level: 0 }),
  );
  for (const record of [zip.indexOf("PK\x01\x02"), zip.lastIndexOf("PK\x01\x02")]) {
    zip.writeUint16LE(8, record + 10);
    zip.writeUint32LE(2 ** 22 + 32 * zip.length + 1, record + 24);
  }
  const limited = { code: "limit" };
  const archive = { name: "a.zip", bytes: zip };
  expect([...unpack(archive)]).toMatchObject([{ damage: limited }, { passedOver: limited }]);
  const [raised] = unpack(archive, { entry: "film", maxInflatedSize: 2 ** 28 });
  expect(raised.damage.code).toBe("invalid");
});

describeWith(["erl"], "an escript", () => {
  it("is read with each kind of header and body that Erlang writes", () => {
    scratch.write("greeter.beam", module);
    erl(
      `{ok, Beam} = file:read_file("greeter.beam"),
      Headers = [[shebang], [shebang, comment], [shebang, {emu_args, "-a"}],
                 [shebang, comment, {emu_args, "-a"}]],
      Bodies = [{beam, Beam}, {archive, [{"greeter.beam", Beam}], []}, {source, <<"main(_) -> ok.">>}],
      Scripts = [element(2, escript:create(binary, H ++ [B])) || B <- Bodies, H <- Headers],
      [file:write_file("script" ++ integer_to_list(N), S) || {N, S} <- lists:zip(lists:seq(0, 11), Scripts)]`,
      { cwd: scratch.folder },
    );
    for (let index = 0; index < 12; index++) {
      const script = { name: "script", bytes: readFileSync(scratch.path(`script${index}`)) };
      const [{ bytes }] = unpack(script);
      const held = index < 8 ? "beam" : "Erlang source";
      expect(summarizeArchive(script).headline).toBe(`escript, 1 file: 1 ${held}`);
      expect(Buffer.from(bytes)).toEqual(index < 8 ? module : Buffer.from("main(_) -> ok."));
    }
    expect(inScratch("verify", "script3", "script11")).toMatchObject({
      stdout: "1 ok, 0 failed\n",
      stderr: "script11: there is nothing to verify in this escript, 1 file: 1 Erlang source\n",
    });
  });
});

it.runIf(process.platform === "linux")("verifies files whose names are not UTF-8", () => {
  mkdirSync(scratch.path("odd"));
  const pathOf = (name) => Buffer.from(scratch.path(`odd/${name}`), "latin1");
  writeFileSync(pathOf("gr\xfcn.class"), greeter);
  writeFileSync(pathOf("gr\xfdn.class"), "bad");
  writeFileSync(pathOf("._gr\xfcn.class"), APPLE_DOUBLE);
  truncateSync(scratch.write("odd/film.mkv", ""), 2 ** 32);
  expect(inScratch("verify", "odd")).toMatchObject({
    stdout: "1 ok, 1 failed\n",
    stderr: expect.stringMatching(/^odd\/gr\\xfdn.class: offset 0x0/),
  });
  const line = `"$0" "$1" verify "$(printf 'odd/gr\\374n.class')"`;
  const options = { cwd: scratch.folder, encoding: "utf8" };
  expect(execFileSync("sh", ["-c", line, process.execPath, command], options)).toBe(
    "1 ok, 0 failed\n",
  );
});

it.runIf(process.platform !== "win32")("stops reading a device that never ends", () => {
  expect(vm(["identify", "/dev/zero"])).toMatchObject({
    status: 1,
    stdout: "/dev/zero: unknown\n",
  });
  expect(vm(["pack", "/dev/zero"]).stderr).toContain("it goes on for more than 64 MiB");
});
