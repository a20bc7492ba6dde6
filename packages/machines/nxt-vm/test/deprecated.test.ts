import { expect, it } from "vitest";
import { assemble, createMachine } from "../src/index.js";

const assembly = assemble(`.data
  {sbyte, uword, uword, ubyte, ubyte} beep = {0, 440, 30, 0, 3}
  {sbyte, ubyte[]} entry = {0, {1, 2}}
  .clump main
  setout 0, Speed, 50, Mode, 1, RunState, 0x20, Flags, 3
  wait none, 5  syscall SoundPlayTone, beep  syscall DatalogWrite, entry  stop none`);

it("still tells the host's sound and datalog, and of nothing else", () => {
  const heard = [];
  const listen = (each) => heard.push(each);
  createMachine(assembly, { sound: listen, datalog: listen }).run();
  expect(heard).toEqual([
    { type: "tone", time: 5, frequency: 440, duration: 30, volume: 3, loops: false },
    Uint8Array.of(1, 2),
  ]);
});

it("still runs an assembly's executable, with its source map as an option", () => {
  const brick = createMachine(assembly.executable, {}, { sourceMap: assembly.sourceMap });
  expect(brick.locate(brick.pc)).toMatchObject({ scope: "main", line: 5 });
  expect(brick.registers()["beep.1"]).toBe(440);
});
