import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { toHex } from "@vm/binary";
import { describe, expect, it } from "vitest";
import { expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { corpusPath, describeWith, describeWithPeer } from "#testing/conformance";
import { erl, installedModules } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { chunkName, decode, encode, md5, readAttributes, strip } from "../src/index.js";

const greeter = readFileSync(new URL("../examples/greeter.beam", import.meta.url));
const raw = (name, data) => ({ id: "raw", name, data: hex(data) });
const idsOf = (bytes) => decode(bytes, { only: [] }).chunks.map(chunkName).join(" ");
const plus = (...more) => encode({ chunks: [...decode(greeter).chunks, ...more] });
const modulesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".beam"))
    .map((name) => join(folder, name));

/** Has an Erlang judge each file's MD5 and stripped form, and returns how many of those it loads. */
function judge(paths, scratch, command = "erl") {
  const cases = paths.map((path, index) => {
    const bytes = readFileSync(path);
    const stripped = scratch.write(`${index}.beam`, strip(bytes));
    return `{"${path}", "${stripped}", 16#${toHex(md5(bytes))}}.\n`;
  });
  const script = `logger:set_primary_config(level, none),
    {ok, Cases} = file:consult("${scratch.write("cases", cases.join(""))}"),
    Judge = fun({Path, Stripped, Hash}) ->
      {ok, Bytes} = file:read_file(Path),
      {ok, Ours} = file:read_file(Stripped),
      {ok, {Module, Theirs}} = beam_lib:strip(Bytes),
      {Path, {ok, {Module, <<Hash:128>>}}} = {Path, beam_lib:md5(Bytes)},
      {Path, ok} = {Path, beam_lib:cmp(Ours, Theirs)},
      not is_tuple(erlang:prepare_loading(Module, Ours))
    end,
    io:write(length(lists:filter(Judge, Cases))), halt().`;
  const options = { cwd: scratch.folder, encoding: "utf8" };
  return Number(execFileSync(command, ["-noshell", "-eval", script], options));
}

describe("strip", () => {
  it("keeps what the loader reads, gzipped unless it is told otherwise", () => {
    expect(idsOf(strip(greeter))).toBe("Line Type AtU8 Code StrT ImpT ExpT LitT Meta");
    expectSameBytes(gunzipSync(strip(greeter)), strip(greeter, { gzip: false }));
    expectSameBytes([gzipSync(greeter)].map(strip)[0], strip(strip(greeter)));
    expect(md5(strip(greeter))).toEqual(md5(greeter));
  });

  it("keeps more chunks on request, each once, and refuses an id that none can have", () => {
    const kept = strip(greeter, { keep: ["Attr", "Docs", "Line"] });
    expect(idsOf(kept)).toMatch(/^Attr Line Type AtU8 /);
    expect(readAttributes(kept)).toEqual(readAttributes(greeter));
    expect(() => strip(greeter, { keep: ["Attr,Docs"] })).toThrow(
      '4 characters, found "Attr,Docs"',
    );
  });

  it("keeps the last of two chunks, which is the one that runs", () => {
    const { chunks } = decode(greeter);
    expectSameBytes(strip(encode({ chunks: [raw("Code", "ff"), ...chunks] })), strip(greeter));
  });
});

it.each([
  ["Recs", "00000000", true],
  ["DbgB", "00000001", true],
  ["DbgB", "00000000", false],
  ["Wxyz", "00000001", false],
])("%s of version %s counts as in the release that writes it", (name, version, counts) => {
  const bytes = plus(raw(name, version));
  expect(idsOf(strip(bytes)).includes(name)).toBe(counts);
  expect(toHex(md5(bytes)) !== toHex(md5(greeter))).toBe(counts);
});

it.each([md5, strip])("$name refuses a module that is not whole", (use) => {
  const chunks = decode(greeter).chunks.filter(({ id }) => id !== "StrT");
  expect(() => use(encode({ chunks }))).toThrow("the module has no StrT chunk");
  expect(thrownBy(() => use(greeter.subarray(0, -4))).code).toBe("truncated");
});

describeWith(["erl", "elixir"], "beam_lib", () => {
  const scratch = scratchFolder();

  it("gives the same MD5 and stripped form of each installed module, which loads", () => {
    const paths = [...installedModules(), scratch.write("zipped.beam", gzipSync(greeter))];
    expect(judge(paths, scratch)).toBe(paths.length);
  });

  it("gives the same MD5 of a file with repeated chunks and a fun table that is cut short", () => {
    const funs = raw("FunT", `00000002 ${"01020304".repeat(11)} 0506`);
    const bytes = plus(funs, raw("Code", "ff"), raw("AtU8", "00000001 016d"));
    const theirs = erl(`{ok, {_, Hash}} = beam_lib:md5("${scratch.write("odd.beam", bytes)}"),
      io:put_chars(binary:encode_hex(Hash))`);
    expect(toHex(md5(bytes))).toBe(theirs.toLowerCase());
  });
});

describeWith(["VM_CORPUS", "erl"], "beam_lib, on the corpus", () => {
  const scratch = scratchFolder();

  it("agrees on each file that it can read", () => {
    const paths = modulesIn(corpusPath("beam")).filter((path) => !/otp2[89]/.test(path));
    expect(judge(paths, scratch)).toBeGreaterThan(0);
  });
});

// VM_OTP is the folder in which a release from OTP 28 on is installed.
describeWithPeer("VM_OTP", "a newer beam_lib", () => {
  const scratch = scratchFolder();
  const command = (name) => join(process.env.VM_OTP, "bin", name);

  it("agrees on its own modules, and on one with the debugger's chunk", () => {
    const source = new URL("../examples/greeter.erl", import.meta.url).pathname;
    execFileSync(command("erlc"), ["+beam_debug_info", "-o", scratch.folder, source]);
    const paths = [...modulesIn(process.env.VM_OTP), scratch.path("greeter.beam")];
    expect(idsOf(readFileSync(paths.at(-1)))).toContain("DbgB");
    expect(judge(paths, scratch, command("erl"))).toBe(paths.length);
  });
});
