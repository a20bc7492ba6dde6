import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { assemble, disassembleExact, encode } from "../src/index.js";
import { openHierarchy } from "../src/node.js";
import { classOf, codeOf, greeter, methodOf } from "./files.js";
import { classesOf, debianJar, link } from "./jvm.js";

const countdown = readFileSync(new URL("../examples/Countdown.j", import.meta.url));
const exact = disassembleExact(assemble(countdown).bytes);
const EDITED = "this method was edited, so its limits and frames are computed anew";

function warningsAfter(from, to, text = exact) {
  expect(text.replace(from, to)).not.toBe(text);
  const { warnings } = assemble(text.replace(from, to));
  return warnings.map(({ location, message }) => `${location.line}: ${message}`);
}

describe("an edit of exact text", () => {
  it.each([
    ["Liftoff", "Go"],
    ["iconst_3", "ldc 100000"],
    ["ifge", "ifgt"],
    ["iinc 1 -1", "iinc 1 -1000"],
    [/L2\b/g, "again"],
  ])("keeps the frames where %s becomes %s", (from, to) => {
    expect(warningsAfter(from, to)).toEqual([]);
  });

  it.each([
    ["iconst_3", "iconst_3\ndup\npop"],
    ["stack 1 locals 2", "stack 0 locals 2"],
    [".frame append { int }", ""],
    [".end code", ".var 7 is i I from L2 to L2\n.end code"],
    ["main ([Ljava/lang/String;)V", "main (J)V"],
  ])("has that method alone computed where %s becomes %j", (from, to) => {
    expect(warningsAfter(from, to)).toEqual([`6: ${EDITED}`]);
  });

  it("gets frames when the version rises to one that needs them", () => {
    const old = assemble(".version 49\n.class A\n.method static a ()V\na: goto a\n.end method");
    const { model } = assemble(disassembleExact(old.bytes).replace(".version 49", ".version 52"));
    expect([codeOf(old.model).attributes, codeOf(model).attributes]).toEqual([
      [],
      [{ kind: "StackMapTable", frames: [{ kind: "same", pc: 0 }] }],
    ]);
  });

  it("is refused at its line if the JVM would refuse it", () => {
    expect(() => assemble(exact.replace("iconst_3", "fconst_0"))).toThrow(/^<input>:9:5: error/m);
  });

  it("is told that a raw attribute stays behind, even if the code only moves", () => {
    const code = [{ op: "iconst_1" }, { op: "return" }];
    const attributes = [{ kind: "raw", name: "Own", data: hex("00 01") }];
    const text = disassembleExact(classOf({ methods: [methodOf(code, { attributes })] }));
    expect(warningsAfter("iconst_1", "bipush 9", text)).toEqual([
      `6: ${EDITED}`,
      "10: any offsets in this attribute do not follow the edit",
    ]);
    expect(warningsAfter(/^\.const.*\n/gm, "", text)).toEqual([
      "10: any indexes in this attribute need the pool, which the source does not state",
    ]);
  });
});

describeWith(["java"], "the JVM", () => {
  const scratch = scratchFolder();
  const run = (name) => String(execFileSync("java", ["-cp", scratch.folder, name]));
  const guava = classesOf(debianJar("guava"));
  const sample = guava.filter((_, at) => process.env.VM_EVERY_CLASS || at % 12 === 0);

  it.each([
    [
      "with a branch and a long before each return",
      (text) => {
        let count = 0;
        const probe = () => `lconst_0\nl2i\nifeq p${++count}\np${count}:\n`;
        return text.replace(/^(?= +.?return$)/gm, probe);
      },
    ],
    [
      "without their pool, limits and frames",
      (text) =>
        text.replace(/^ *\.(const|frame|attribute StackMapTable).*\n|(?<=^ *\.code).*/gm, ""),
    ],
  ])("verifies the classes of guava %s", { timeout: 600_000 }, (_, edit) => {
    const hierarchy = openHierarchy([debianJar("guava")]);
    const edited = new Map(
      sample.map(({ name, bytes }) => {
        return [name, assemble(edit(disassembleExact(bytes)), { hierarchy }).bytes];
      }),
    );
    const changed = sample.filter(({ name, bytes }) => Buffer.compare(bytes, edited.get(name)));
    expect(changed.length).toBeGreaterThan(100);
    const classes = guava.map(({ name, bytes }) => ({ name, bytes: edited.get(name) ?? bytes }));
    expect(link([classes])).toEqual(guava.map(() => "ok"));
  });

  it("runs what the command assembles", () => {
    vm(["asm", scratch.write("Countdown.j", countdown), "-o", scratch.path("Countdown.class")]);
    expect(run("Countdown")).toBe("T minus 3\nT minus 2\nT minus 1\nLiftoff\n");
  });

  it("runs a class whose exact text was edited", () => {
    const text = vm(["disasm", "--exact", "-"], { input: greeter }).stdout;
    const asm = (input) => vm(["asm", "-s", "java-class", "-"], { input }).bytes;
    expectSameBytes(asm(text), greeter);
    const shout = 'ldc "Good day"\ninvokevirtual java/lang/String toUpperCase ()Ljava/lang/String;';
    scratch.write("Greeter.class", asm(text.replace('ldc "Hello"', shout)));
    expect(run("Greeter")).toBe("GOOD DAY\n");
  });

  it("has classes found in the JDK, beside the source, and on the class path", () => {
    const source = scratch.write(
      "Pick.j",
      `.class Pick
      .method static pick (ZLjava/util/ArrayList;LOwn;)Ljava/util/AbstractList;
        aload_1
        iload_0
        ifeq out
        pop
        aload_2
      out: areturn
      .end method`,
    );
    const asm = (...flags) => vm(["asm", source, "-o", scratch.path("Pick.class"), ...flags]);
    expect(asm()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Pick\.j:\d:\d+: error: .*no class Own; .*--class-path/),
    });
    const own = encode(classOf({ name: "Own", superclass: "java/util/LinkedList" }));
    mkdirSync(scratch.path("lib"));
    scratch.write("lib/Own.class", own);
    expect(asm("--class-path", scratch.path("lib")).status).toBe(0);
    expect(vm(["disasm", "--exact", scratch.path("Pick.class")]).stdout).toContain(
      ".frame sameLocals object java/util/AbstractList",
    );
    expect(asm("--class-path", "absent.jar").stderr).toContain('"absent.jar", which is not there');
    scratch.write("Own.class", own);
    const others = ["verify", "identify"].map((command) => vm([command, source]).status);
    expect([asm().status, ...others]).toEqual([0, 0, 0]);
  });
});
