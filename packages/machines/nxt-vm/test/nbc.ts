import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { scratchFolder } from "#testing/scratch";
import { createMachine } from "../src/index.js";

const HEAD = `byte handle;
  void Say(string text) { unsigned int size; string line = StrCat(text, " "); WriteString(handle, line, size); }
  void Put(long value) { Say(NumToStr(value)); }`;
/** Needs the enhanced firmware. */
export const HEX = `void Hex(unsigned long value) { Say(FormatNum("%x", value)); }`;

export const outputOf = (brick) => Buffer.from(brick.files().get("out.txt")).toString("latin1");

/** Compiles the body of an NXC task, in which `Say` and `Put` write words to `out.txt` on handle 1. */
export function compiler(defaults = {}) {
  const scratch = scratchFolder();

  function compile(body, { more = "", firmware } = defaults) {
    const main = `task main() { CreateFile("out.txt", 999, handle); ${body} }`;
    const source = scratch.write("a.nxc", [HEAD, more, main].join("\n"));
    const flags = firmware === "enhanced" ? ["-EF"] : [];
    execFileSync("nbc", ["-v=128", "-sm-", ...flags, source, `-O=${scratch.path("a.rxe")}`]);
    return readFileSync(scratch.path("a.rxe"));
  }

  function start(body, own = {}) {
    const { more, host, ...options } = { ...defaults, ...own };
    return createMachine(compile(body, { more, ...options }), host, options);
  }

  function finish(brick) {
    expect(brick.runUntil(60_000)).toEqual({ status: "halted" });
    return outputOf(brick).trim();
  }

  return { compile, start, finish, run: (body, options) => finish(start(body, options)) };
}
