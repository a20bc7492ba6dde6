import { readFileSync } from "node:fs";
import * as asm from "@vm/asm";
import * as back from "@vm/back";
import * as brb from "@vm/brb";
import * as corewar from "@vm/corewar";
import * as cpu from "@vm/cpu-v5";
import * as eci from "@vm/eci-vm";
import * as term from "@vm/erlang-term";
import * as flipdots from "@vm/flipdots-protocol";
import * as isa16 from "@vm/isa16";
import * as meld from "@vm/meld-vm";
import * as niki from "@vm/niki";
import * as rxe from "@vm/nxt-rxe";
import * as nxt from "@vm/nxt-vm";
import * as pcode from "@vm/p-machine";
import * as robot from "@vm/robot-cpu";
import * as violet from "@vm/violet-vm";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const nested = (count, open, middle, close) => open.repeat(count) + middle + close.repeat(count);
const data = (text) =>
  asm.assembleDialect(text, { sections: { data: { end: 99 } }, instructions: {} });
const u32 = (value) => value.toString(16).padStart(8, "0");
const rxeOf = (dataspace, clumps = [{ code: [] }]) => ({ version: 5, dataspace, clumps });

/** Makes a fault or a failed command an exception, as a refused input is. */
function finish(machine) {
  const { fault } = machine.run(3e7);
  if (fault) throw new Error(`${fault.code}: ${fault.message}`);
}
function command(...args) {
  const { status, stdout, stderr } = vm(args);
  if (status !== 0) throw new Error(stdout + stderr);
}

const backRun = (source, options) =>
  finish(back.createMachine(back.compile(source).bytes, {}, options));
const zipped = (depth) =>
  depth === 0 ? hex("836101") : zipSync({ [depth === 1 ? "a.etf" : "a.zip"]: zipped(depth - 1) });

/** Each row of docs/limits.md: the most that is allowed, a try with some number, and the refusal. */
const LIMITS = {
  "Brackets in an expression": [100, (n) => data(`.byte ${nested(n, "(", "1", ")")}`), /nests/],
  "Bits of an expression's value": [256, (n) => data(`x = 1 << ${n - 2}`), /256 bits/],
  "Constants that wait on later ones": [
    200,
    (n) => data(times(n, (at) => `c${at} = c${at + 1}\n`) + `c${n} = 1`),
    /constants/,
  ],
  "Errors reported for one source": [
    1000,
    (n) =>
      expect(
        thrownBy(() => data("?\n".repeat(n))).diagnostics.filter(({ location }) => location),
      ).toHaveLength(n),
    /length/,
  ],
  "Default values of an NXT program": [
    1_000_000,
    (n) =>
      rxe.decode(
        rxe.encode(
          rxeOf([
            {
              type: { array: { cluster: Array(99).fill({ type: "void" }) } },
              value: Array(10_000).fill([]),
            },
            { type: { array: "ubyte" }, value: Array(n - 1e6).fill(1) },
          ]),
        ),
      ),
    /values/,
  ],
  "Milliseconds of an NXT melody": [
    524_288,
    (n) =>
      rxe.renderSound({
        format: "melody",
        data: hex(`${"00008000".repeat(16)}${u32(n - 2 ** 19)}`),
      }),
    /melody/,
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
  "Dots of a FlipDots display": [
    2 ** 20,
    (n) => new flipdots.Frame({ width: n, height: 1 }),
    /dots/,
  ],
  "Archives inside archives": [
    4,
    (n) => command("verify", scratch.write("a.zip", zipped(n))),
    /nest/,
  ],
  "Depth of a term": [100_000, (n) => term.decode(hex(`83${"6801".repeat(n)}6a`)), /deep/],
  "Terms in a file": [
    10_000_000,
    (n) => term.decode(Buffer.concat([hex(`8369${u32(n - 1)}`), Buffer.alloc(n - 1, 0x6a)])),
    /terms/,
  ],
  "Inflated bytes of a term or BEAM file": [
    2 ** 26,
    (n) => term.decode(term.encode({ ...term.fromJS(new Uint8Array(n - 5)), compressed: true })),
    /limit|inflate/,
  ],
  "Bytes of an integer": [
    2 ** 22,
    (n) => term.decode(Buffer.concat([hex(`836f${u32(n)}00`), Buffer.alloc(n, 1)])),
    /integer/,
  ],
  "Depth of an NXT type": [64, (n) => rxe.assemble(`.data ubyte${"[]".repeat(n)} x`), /deep/],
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
  "Bril's pointer depth": [
    255,
    (n) => brb.assemble(`@main(p: ${nested(n, "ptr<", "int", ">")}) {}`),
    /ptr/,
  ],
  "Bril's open calls": [
    1_000_000,
    (n) =>
      finish(
        brb.createMachine(
          brb.parse(
            "@main(n: int) { one: int = const 1; n: int = sub n one; more: bool = ge n one; br more .a .b; .a: call @main n; .b: }",
          ),
          {},
          { args: [String(n + 1)] },
        ),
      ),
    /depth|deep|call/,
  ],
  "Bytes of a CPU v5 image": [65_536, (n) => cpu.decode(new Uint8Array(n)), /memory|bytes/],
  "Bytes of ECI code": [
    2 ** 24,
    (n) => eci.createMachine(eci.assemble("_start: SYSCALL SYS_EXIT").bytes, {}, { codeSize: n }),
    /codeSize/,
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
  "Bytes of a Violet program": [
    65_519,
    (n) => violet.assemble(`${"\tnop\n".repeat(n)}\tend\n`),
    /fit|reach|address/,
  ],
  "Depth of a Meld type": [
    64,
    (n) => meld.assemble(`.nodes 1\n.standard\n.predicate a(${nested(n, "[", "int", "]")})`),
    /deep/,
  ],
  "Cells of the P-Machine's stack": [
    2 ** 22,
    (n) => pcode.createMachine(pcode.assemble("#start 0\nstp"), {}, { stackSize: n }),
    /stackSize/,
  ],
  "Back's words, once inlined": [
    1_000_000,
    (n) =>
      back.compile(
        `: k ${"nop ".repeat(999)} ; m [ ${"k ".repeat(1000)} ${"nop ".repeat(n - 1e6)} ]`,
      ),
    /words/,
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
  "Depth of Niki's Pascal": [
    200,
    (n) => niki.compile(`begin ${nested(n, "begin ", "", "end ")} end.`),
    /deep/,
  ],
  "Bytes of a Niki program": [32_768, (n) => niki.decode(new Uint8Array(n)), /memory/],
  "Cells along a Niki world": [
    200,
    (n) => niki.parseWorld(niki.formatWorld(niki.emptyWorld(n, 1))),
    /cells/,
  ],
  "Words of an ISA16 program": [
    256,
    (n) => isa16.assemble(`${"not R0 R0\n".repeat(n - 1)}hlt`),
    /fit/,
  ],
  "Bytes of a robot CPU image": [65_536, (n) => robot.assemble(`.space ${n}`), /fit/],
  "Cells along a robot's room": [200, (n) => robot.parseWorld(">".padEnd(n, ".")), /cells/],
  "Bytes of a FlipDots UID": [
    32_767,
    (n) => flipdots.encode({ type: "uid", uid: "a".repeat(n) }),
    /uid/,
  ],
};

const documented = readFileSync("docs/limits.md", "utf8");

it.each(Object.entries(LIMITS))(
  "%s: allowed at the limit, and refused just past it",
  (name, [limit, attempt, refusal]) => {
    const row = documented.split("\n").find((line) => line.startsWith(`| ${name} `));
    expect(row?.split("|")[2].trim()).toBe(limit.toLocaleString("en"));
    attempt(limit);
    expect(() => attempt(limit + 1)).toThrow(refusal);
  },
);
