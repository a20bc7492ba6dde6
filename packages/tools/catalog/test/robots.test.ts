import { assemble, toWav } from "@vm/edison";
import { encodeWav } from "@vm/media";
import { describe, expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { adapter } from "../src/adapters/nxt.js";
import { identify } from "../src/index.js";

it("takes a file with a common ending for a robot's only by its content", () => {
  const samples = Float32Array.from({ length: 8000 }, (_, at) => Math.sin(at / 3));
  const tone = encodeWav({ sampleRate: 8000, channelCount: 1, samples });
  const download = toWav(assemble("VERSION 6, 0\nBEGIN MAIN\nstop\nEND MAIN\nFINISH").bytes);
  expect(identify(tone, "a.wav")).toBeUndefined();
  expect(identify(tone)).toBeUndefined();
  expect(identify(download, "a.wav").id).toBe("edison");
  expect(identify(download).id).toBe("edison");
  expect(identify(utf8("---\ntitle: Notes\n---\n"), "a.Rmd")).toBeUndefined();
  expect(identify(hex("0600 0004 0000 0000 01b8 01f4"), "a.rmd").id).toBe("nxt");
});

describe("the end of an NXT run", () => {
  const source = `.data
    {uword, ubyte handle, ubyte[], ulong} log = {0, 0, "log.txt", 100}
    {uword, ubyte handle, ubyte[], ulong} art = {0, 0, "art.ric", 100}
    {uword, ubyte handle, ubyte[], ulong size} text = {0, 0, "hi", 2}
    .clump main
    syscall FileOpenWrite, log  mov text.handle, log.handle  syscall FileWrite, text
    syscall FileOpenWriteLinear, art  mov text.handle, art.handle  syscall FileWrite, text
    wait none, 10  stop 1`;

  function finish(budget, listed = []) {
    const saved = {};
    const files = {
      list: () => listed,
      write: (all) =>
        all.forEach(({ name, bytes }) => (saved[name] = String.fromCharCode(...bytes))),
    };
    const screenshot = {
      write: (png) => (saved.screenshot = String.fromCharCode(...png.slice(1, 4))),
    };
    const input = { name: "a.rxs", bytes: utf8(source), isSource: true };
    const run = adapter.start(
      [input],
      {},
      { args: [], options: { files, screenshot, firmware: "enhanced" } },
    );
    return { saved, remarks: run.finish(run.machine.run(budget)), warnings: run.warnings };
  }

  it("saves the screen and every open file of a program that was stopped", () => {
    expect(finish(6)).toEqual({
      saved: { "log.txt": "hi", "art.ric": "hi", screenshot: "PNG" },
      remarks: [],
      warnings: [],
    });
  });

  it("names the files that a brick would drop, and those that it cannot take", () => {
    const { saved, remarks, warnings } = finish(100, ["a-name-of-twenty.txt"]);
    expect(saved).toEqual({ "log.txt": "hi", screenshot: "PNG" });
    expect(remarks).toEqual([expect.stringContaining("a brick drops art.ric")]);
    expect(warnings[0].message).toContain("a-name-of-twenty.txt is not on the brick");
  });
});
