import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { expectResumable, expectStoredSnapshot } from "#testing/machines";
import { scratchFolder } from "#testing/scratch";
import {
  assemble,
  createMachine,
  decode,
  disassemble,
  encode,
  parseWorld,
  Rover,
} from "../src/index.js";

const example = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
const images = fc
  .array(fc.oneof(fc.nat(0x2c), fc.constant(0), fc.nat(255)), { maxLength: 80, size: "max" })
  .map((bytes) => Uint8Array.from(bytes));
const MODES = ["R2", "$7", "9", "9[R2]", "*R2"];
const ALL = [
  ...["rinit", "rsens", "rspeed R1,R2", "rspeed $1,$-2"],
  ...MODES.map((mode) => `ld R1,${mode}`),
  ...MODES.slice(2).map((mode) => `st R1,${mode}`),
  ...["and", "or", "eor"].flatMap((op) => MODES.map((mode) => `${op} R1,${mode}`)),
  ...["not R1", "jmp 9", "jgt R1,R2,9", "jlt R1,R2,9", "jeq R1,R2,9", "jez R1,9"],
  ...["jgt R1,$7,9", "jlt R1,$7,9", "jeq R1,$7,9", "jal R1,9", "jmp *R1"],
  ...MODES.map((mode) => `add R1,${mode}`),
];

function run(source, host) {
  const { bytes, sourceMap } = assemble(source);
  const machine = createMachine(bytes, host, { sourceMap });
  return { ...machine.run(1e6), ...machine.registers() };
}

it("gives the specification's bytes and directives", () => {
  const assembly = assemble(
    "ld R2,R4\nld RA,$1223\nld Rd,notR9\nld Rf,6984\nld R2,24[R9]\nld R1,*Rf\nnotR9:\nnot R9",
  );
  expect(assembly.bytes).toEqual(hex("0424 05a0c7040000 06d01600 06f0481b 07291800 081f 1b90"));
  expect(assembly.gas()).toMatch(
    /^\t.byte\t0x04,0x24\n\t.byte\t0x05,0xa0\n\t.long\t1223\n\t.byte\t0x06,0xd0\n\t.word\t22\n/,
  );
  expect(assemble("jgt R1,$7,9").bytes).toEqual(hex("2110 0900 07000000"));
});

it("numbers all 43 instructions as the table does", () => {
  expect(ALL.map((line) => assemble(line).bytes[0])).toEqual([...Array(43).keys()]);
});

it("turns any image into a model, into source, and back", () => {
  const property = fc.property(images, (bytes) => {
    expect(encode(decode(bytes))).toEqual(bytes);
    expect(assemble(disassemble(bytes)).bytes).toEqual(bytes);
  });
  fc.assert(property, { numRuns: 400 });
});

it("runs any image, and goes on the same from a snapshot", () => {
  fc.assert(
    fc.property(images, fc.nat(9), (bytes, cut) =>
      expectResumable(() => createMachine(bytes, { robot: new Rover() }), cut, 60),
    ),
  );
});

it.each([
  ["and", 0b1000],
  ["or", 0b1110],
  ["eor", 0b0110],
  ["add", 22],
  ["ld", 0b1010],
])("%s works in every mode", (op, R1) => {
  for (const operand of ["R2", "$10", "ten", "ten-4[R3]", "*R4"]) {
    expect(
      run(
        `ld R1,$12\nld R2,$10\nld R3,$4\nld R4,$ten\n${op} R1,${operand}\nend: jmp end\nten: .long 10`,
      ),
    ).toMatchObject({ status: "halted", R1 });
  }
});

it("compares with signs, and sees a change to its own code", () => {
  expect(run("not R1\njlt R1,$0,out\nld R2,$1\nout: jeq R1,R1,out")).toMatchObject({
    R1: -1,
    R2: 0,
  });
  expect(run("top: add R1,$1\nld R2,$50\nst R2,top+2\njlt R1,$2,top").R1).toBe(51);
  expect(run(example("sum.s")).R0).toBe(1544);
});

it("names the line of a fault", () => {
  expect(run("ld R1,$-8\n\nst R2,4[R1]").fault.message).toBe(
    "line 3 (st R2,4[R1]): address -4 is outside 0 to 65532, since R1 is -8",
  );
  expect(run('rinit\n.string "hi"').fault).toMatchObject({
    code: "undefined-opcode",
    message: expect.stringMatching(/^line 2: /),
  });
});

it("reports every error", () => {
  const { diagnostics } = thrownBy(() =>
    assemble("lod R1,R2\nst R1,$4\nld R16,R1\n.string “hi”\njmp nowhere"),
  );
  expect(diagnostics.map(({ message }) => message)).toEqual([
    'unknown instruction "lod"; did you mean "ld"?',
    "st takes Rn,address or Rn,address[Rn] or Rn,*Rn",
    'expected a register from R0 to RF, found "R16"',
    "expected quoted text, found a curly quote (U+201C)",
    'unknown name "nowhere"',
  ]);
});

it("measures the room, and stops at a wall", () => {
  const robot = new Rover(parseWorld("#####\n#>..#\n#####"));
  expect(run("rsens", { robot })).toMatchObject({ R0: 2, R2: 42, R4: 2, R5: 0 });
  expect(run("rspeed $50,$50\ntop: rsens\njez R5,top", { robot })).toMatchObject({ R2: 2, R5: 1 });
  expect(() => parseWorld("#x#\n#>#")).toThrow(':1:2: error: expected # . > ^ < or v, found "x"');
});

it.each([undefined, example("corridor.world")])("avoids the walls", (world) => {
  const robot = new Rover(parseWorld(world));
  expect(run(example("avoid.s"), { robot }).status).toBe("halted");
  expect(robot.state.collisions).toBe(0);
  expect(robot.state.visited.length).toBeGreaterThan(20);
});

it("restores a stored snapshot, robot and all", () => {
  const robot = new Rover();
  expectStoredSnapshot(
    createMachine(assemble(example("avoid.s")).bytes, { robot }),
    import.meta.url,
    "avoid.1",
    122,
  );
  expect(robot.state).toMatchObject({ time: 1000, x: 100 });
});

describeWith(["as", "objcopy"], "the GNU assembler", () => {
  const scratch = scratchFolder();

  it("turns the directives into the same bytes", () => {
    const data =
      '.space 3\na: .string "a\\"#é\\n"\n.ascii "x"\n.byte -1,2\n.word a+12,-2\n.long 4*8,-1\n.space 2';
    const assembly = assemble(`${ALL.join("\n")}\n${data}`);
    execFileSync("as", [scratch.write("a.s", assembly.gas()), "-o", scratch.path("a.o")]);
    execFileSync("objcopy", [
      "-O",
      "binary",
      "-j",
      ".text",
      scratch.path("a.o"),
      scratch.path("a.bin"),
    ]);
    expect(new Uint8Array(readFileSync(scratch.path("a.bin")))).toEqual(assembly.bytes);
  });
});

it("reads a line with a long run of spaces", () => {
  expect(assemble(`not${" ".repeat(1e6)}R1`).bytes).toEqual(assemble("not R1").bytes);
});
