import * as back from "@vm/back";
import * as brb from "@vm/brb";
import * as corewar from "@vm/corewar";
import * as cpu from "@vm/cpu-v5";
import * as eci from "@vm/eci-vm";
import * as edison from "@vm/edison";
import * as isa16 from "@vm/isa16";
import * as meld from "@vm/meld-vm";
import * as niki from "@vm/niki";
import * as rxe from "@vm/nxt-rxe";
import * as nxt from "@vm/nxt-vm";
import * as pcode from "@vm/p-machine";
import * as robot from "@vm/robot-cpu";
import * as violet from "@vm/violet-vm";
import { expect } from "vitest";
import { program } from "../../packages/machines/meld-vm/test/programs.js";
import { checkLimits, rxeOf, times } from "./check.js";

/** Makes a fault an exception, as a refused input is. */
function finish(machine) {
  const { fault } = machine.run(3e7);
  if (fault) throw new Error(`${fault.code}: ${fault.message}`);
}

const backRun = (source, options) => finish(back.createMachine(back.assemble(source), {}, options));
const brilRun = (source, argument, options) =>
  finish(brb.createMachine(brb.parse(source), {}, { args: [String(argument)], ...options }));
const RECURSE =
  "one: int = const 1; n: int = sub n one; more: bool = ge n one; br more .a .b; .a: call @main n; .b:";
/** One node, whose `_init` is the first fact. */
const meldWith = (type) =>
  meld.createMachine(meld.assemble(`.nodes 1\n.standard\n.predicate a(${type}) linear`).bytes);
const cells = (count) => "a".repeat(8 * count);

checkLimits("Running", {
  "Bril's open calls": [
    1_000_000,
    (n) => brilRun(`@main(n: int) { ${RECURSE} }`, n + 1),
    /depth|deep|call/,
  ],
  "Bril's stack": [
    2 ** 28,
    (n) => {
      // Sixteen variables make a call 256 bytes.
      const others = times(13, (at) => `v${at}: int = id n;`);
      brilRun(`@main(n: int) { ${others} ${RECURSE} }`, Math.ceil(n / 256), { maxCallDepth: 2e6 });
    },
    /open calls need/,
  ],
  "Bril's heap": [
    2 ** 29,
    (n) => brilRun("@main(n: int) { p: ptr<bool> = alloc n; free p; }", n - 32),
    /out-of-memory/,
  ],
  "Bytes of a CPU v5 image": [65_536, (n) => cpu.decode(new Uint8Array(n)), /memory|bytes/],
  "Bytes of ECI code": [
    2 ** 24,
    (n) => eci.createMachine(eci.assemble("_start: SYSCALL SYS_EXIT").bytes, {}, { codeSize: n }),
    /codeSize/,
  ],
  "ECI's data": [
    2 ** 30,
    (n) =>
      eci.createMachine(eci.assemble("SYSCALL SYS_EXIT").bytes, {}, { addressableDataSize: n }),
    /addressableDataSize must be an integer from/,
  ],
  "ECI's registers": [
    16_384,
    (n) =>
      finish(
        eci.createMachine(
          eci.assemble(`${"ENTER 0\n".repeat(Math.ceil(n / 16) - 2)}SYSCALL SYS_EXIT`).bytes,
        ),
      ),
    /register/,
  ],
  "Clumps of an NXT program": [
    254,
    (n) =>
      finish(
        nxt.createMachine(rxeOf([], Array(n).fill({ code: [{ op: "stop", args: ["none"] }] }))),
      ),
    /clumps/,
  ],
  "Bytes of the NXT's pool": [
    32_768,
    (n) =>
      finish(
        nxt.createMachine(
          rxeOf(
            [{ type: { array: "ubyte" }, value: Array(n - 40).fill(1) }],
            [{ code: [{ op: "stop", args: ["none"] }] }],
          ),
        ),
      ),
    /memory/,
  ],
  "Flash bytes that an NXT program adds": [
    131_072,
    (n) =>
      finish(
        nxt.createMachine(
          rxe.assemble(
            `.data {uword, ubyte, ubyte[], ulong} f = {0, 0, "a", ${n}} ubyte[] ok = {1} .clump a syscall FileOpenWrite, f index f.1, ok, f.0 stop none`,
          ).bytes,
        ),
      ),
    /index -?\d+ is outside/,
  ],
  "Files that an NXT program adds": [
    127,
    (n) => {
      const { bytes } = rxe.assemble(`
        .data ubyte[] ok = {1} ubyte left = ${n} {uword, ubyte} closing
          {uword, ubyte, ubyte[], ulong} file = {0, 0, "", 1}
        .clump main
        next:
          numtostring file.2, left
          syscall FileOpenWrite, file
          index closing.1, ok, file.0
          mov closing.1, file.1
          syscall FileClose, closing
          index closing.1, ok, none
          sub left, left, closing.1
          brtst.gt next, left
          stop none`);
      finish(nxt.createMachine(bytes));
    },
    /index -?\d+ is outside/,
  ],
  "Corners of a filled NXT polygon": [
    128,
    (n) => {
      const { bytes } = rxe.assemble(`
        .data {sbyte, {sword, sword}[], ulong} call = {0, {}, 32} {sword, sword} corner uword n = ${n}
        .clump main arrinit call.1, corner, n syscall DrawPolygon, call stop none`);
      finish(nxt.createMachine(bytes, {}, { firmware: "enhanced" }));
    },
    /at most 128 corners, not 129/,
  ],
  "Corewar's players": [
    4,
    (n) =>
      corewar.createMachine(
        Array(n).fill(corewar.assemble('.name "a"\n.comment ""\nlive %1\n').bytes),
      ),
    /players/,
  ],
  "Bytes of a Corewar champion": [
    682,
    (n) =>
      corewar.createMachine([
        corewar.assemble(`.name "a"\n.comment ""\n.bytes x"${"00".repeat(n)}"\n`).bytes,
      ]),
    /682/,
  ],
  "Corewar's processes": [
    1_000_000,
    (n) => {
      const bomb = '.name "a"\n.comment ""\nld %0, r2\na: live %0\nfork %:a\nzjmp %:a\n';
      const arena = corewar.createMachine([corewar.assemble(bomb).bytes]);
      const { fault } = arena.run();
      if (arena.processCount < n) throw new Error(fault.code);
    },
    /process-limit/,
  ],
  "Edison's stack cells": [
    256,
    (n) =>
      finish(
        edison.createMachine(
          edison.assemble(
            `VERSION 6, 0\nBEGIN MAIN\n${"pushb $1\n".repeat(n)}stop\nEND MAIN\nFINISH`,
          ).bytes,
        ),
      ),
    /stack/,
  ],
  "Bytes of a Violet program": [
    65_519,
    (n) => violet.assemble(`${"\tnop\n".repeat(n)}\tend\n`),
    /fit|reach|address/,
  ],
  "Violet's instructions in one step": [
    1_000_000,
    (n) => {
      const rabbit = violet.createMachine(violet.assemble("@a\tbra\t@a\n\tend\n").bytes);
      rabbit.run(n - 1);
      expect(rabbit.time, "the step has ended").toBe(0);
    },
    /the step has ended/,
  ],
  "Meld's facts": [
    2_000_000,
    (n) => {
      const machine = meldWith("int");
      for (let count = 1; count < n; count++) machine.addFact(0, "a", [1]);
    },
    /maxFacts/,
  ],
  "Meld's cells": [
    20_000_000,
    (n) => {
      const machine = meldWith("string");
      for (let left = n; left > 0; left -= 1e6)
        machine.addFact(0, "a", [cells(Math.min(left, 1e6) - 1)]);
    },
    /maxCells/,
  ],
  "Cells of one Meld value": [
    1_000_000,
    (n) => meldWith("string").addFact(0, "a", [cells(n)]),
    /maxValueSize/,
  ],
  "Meld's nodes": [
    1_000_000,
    (n) => {
      const machine = meldWith("int");
      for (let count = 1; count < n; count++) machine.addNode();
    },
    /maxNodes/,
  ],
  "Meld's stack cells": [
    1_000_000,
    (n) =>
      finish(
        meld.createMachine(
          meld.assemble(program("", "push.regs / ".repeat(n / 32) + "push / ".repeat(n % 32)))
            .bytes,
        ),
      ),
    /maxStack/,
  ],
  "Cells of the P-Machine's stack": [
    2 ** 22,
    (n) => pcode.createMachine(pcode.assemble("#start 0\nstp"), {}, { stackSize: n }),
    /stackSize/,
  ],
  "Back's stack cells": [2 ** 22, (n) => backRun(`m [ ${n} 0 do 1 loop ]`), /stack-overflow/],
  "Back's waiting messages": [
    1_000_000,
    (n) => backRun(`m [ ${n} 0 do 0 1 send loop nop ]`),
    /too-many-messages/,
  ],
  "Back's allocated bytes": [2 ** 26, (n) => backRun(`m [ 1 ${n - 256} alloc 1 - / ]`), /division/],
  "Niki's open calls": [
    4096,
    (n) =>
      finish(
        niki.createMachine(niki.assemble(times(n, (at) => `PUSH\nCJMP a${at}\na${at}:`)).bytes),
      ),
    /stack-overflow/,
  ],
  "Bytes of a Niki program": [32_768, (n) => niki.decode(new Uint8Array(n)), /memory/],
  "Words of an ISA16 program": [
    256,
    (n) => isa16.assemble(`${"not R0 R0\n".repeat(n - 1)}hlt`),
    /fit/,
  ],
  "Bytes of a robot CPU image": [65_536, (n) => robot.assemble(`.space ${n}`), /fit/],
});
