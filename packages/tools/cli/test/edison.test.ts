import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const { path, write } = scratchFolder();
const source = "packages/machines/edison/examples/clap.edasm";
const image = () => vm(["asm", source, "-o", "-"]).bytes;

it("runs a listing with inputs, and reports its variables", () => {
  const { status, stdout } = vm(["run", source, "--at", "1s clap", "--report", path("end.json")]);
  expect(status).toBe(0);
  expect(stdout).toContain("   1800 ms  left motor stops\n");
  expect(JSON.parse(readFileSync(path("end.json"))).state).toMatchObject({ words: [1], bytes: [] });
});

it("bounds a program that never ends", () => {
  expect(vm(["run", source, "--time", "3600000", "--report", path("hour.json")]).status).toBe(4);
  const report = JSON.parse(readFileSync(path("hour.json")));
  expect(report).toMatchObject({ status: "budget", state: { time: 3600000 } });
});

it("converts to audio and back", () => {
  const wav = path("clap.wav");
  vm(["convert", write("clap.bin", image()), "--to", "wav", "--encoding", "square", "-o", wav]);
  expectSameBytes(vm(["convert", wav, "--to", "edison", "-o", "-"]).bytes, image());
  expect(vm(["verify", wav, source, path("clap.bin")]).stdout).toBe("3 ok, 0 failed\n");
});

it("makes no audio of a bad image, unless told to", () => {
  const [bad, wav] = [write("bad.bin", image().with(30, 0)), path("bad.wav")];
  const refused = vm(["convert", bad, "--to", "wav", "-o", wav]);
  expect([refused.status, existsSync(wav)]).toEqual([1, false]);
  expect(refused.stderr).toContain("offset 0x4, in crc");
  expect(vm(["convert", bad, "--to", "wav", "--raw", "-o", wav]).status).toBe(0);
  expect(vm(["convert", wav, "--to", "edison", "-o", "-"]).stderr).toMatch(
    /went bad at 1\.\d\d s, in byte 30/,
  );
});
