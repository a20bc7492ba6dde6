import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { describeWith, describeWithPeer } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { consult, decode, equalTerms, format, pack, SourceError, unpack } from "../src/index.js";
import { texts } from "./texts.js";

const scratch = scratchFolder();

/** For each file, the bytes of what `file:consult` gives, or null. */
function consultIn(program, paths) {
  const [input, output] = [scratch.write("input", pack(paths)), scratch.path("output")];
  const script = `{ok, In} = file:read_file("${input}"),
    Read = fun(Path) -> case catch file:consult(Path) of {ok, T} -> term_to_binary(T); _ -> nil end end,
    ok = file:write_file("${output}", term_to_binary(lists:map(Read, binary_to_term(In)))), halt().`;
  execFileSync(program, ["-noshell", "-eval", script], { cwd: scratch.path("") });
  return unpack(readFileSync(output), { binaries: "bytes" });
}

function ours(path) {
  try {
    return { type: "list", elements: consult(readFileSync(path)) };
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

/** Returns how many of the files both have read. */
function expectSameReading(program, paths) {
  const theirs = consultIn(program, paths).map((bytes) => bytes && decode(bytes));
  const differences = paths.flatMap((path, index) => {
    const [term, expected] = [ours(path), theirs[index]];
    if (term && expected ? equalTerms(term, expected) : !term && !expected) return [];
    return [[readFileSync(path, "utf8"), ...[term, expected].map((each) => each && format(each))]];
  });
  expect(differences.slice(0, 10)).toEqual([]);
  return theirs.filter(Boolean).length;
}

function expectSameSyntax(program, samples) {
  const paths = samples.map((text, index) => scratch.write(`${index}.config`, `${text} .\n`));
  const share = expectSameReading(program, paths) / paths.length;
  expect(share).toBeGreaterThan(0.5);
  expect(share).toBeLessThan(0.9);
}

const COUNT = 8 * (fc.readConfigureGlobal().numRuns ?? 100);

describeWith(["erl"], "the real file:consult", () => {
  it("reads and refuses the texts that we do", () => {
    // OTP 27 gave a meaning to three quotes and to `\^?`, and tells 0.0 from -0.0 as a key.
    const isOld = (text) =>
      !/"""|\\\^\?|#\w*\.\w/.test(text) && !(/-0+\.0/.test(text) && text.includes("=>"));
    expectSameSyntax("erl", fc.sample(texts(false), COUNT).filter(isOld));
  });

  it("reads the installed .app and .appup files as we do", () => {
    const root = erl("io:put_chars(code:root_dir())");
    const paths = readdirSync(root, { recursive: true })
      .filter((name) => /\.(app|appup|rel|script)$/.test(name))
      .map((name) => join(root, name));
    expect(expectSameReading("erl", paths)).toBeGreaterThan(10);
  });
});

describeWithPeer("VM_NEW_ERL", "file:consult of OTP 28 or later", () => {
  it("reads and refuses the newer texts that we do", () => {
    // OTP 29 misreads an escape that starts a line between three quotes, at some offsets of a file.
    const isQuirk = (text) => /"""[^]*\n ?\\/.test(text);
    // We still read what only older releases do: strings with no space between, and any `\^`.
    const isNew = (text) =>
      !/[^"]""[^"]|[^\s~bsS]"{3}|\\\^(?![a-zA-Z[])/.test(text) && !isQuirk(text);
    expectSameSyntax(process.env.VM_NEW_ERL, fc.sample(texts(true), COUNT).filter(isNew));
  });
});
