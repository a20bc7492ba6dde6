import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectSameBytes, thrownBy } from "#testing/bytes";
import { analyze, assemble, createHierarchy, decode, disassembleExact } from "../src/index.js";
import { encode, findAttribute, OPCODES, SourceError } from "../src/index.js";
import { classOf, codeOf, greeter } from "./files.js";

const countdown = readFileSync(new URL("../examples/Countdown.j", import.meta.url), "utf8");
/** The first line of the body is line 3. */
const wrap = (body, head = "static run (I)V") => `.class A\n.method ${head}\n${body}\n.end method`;
const codeIn = (source, options) => codeOf(assemble(source, options).model);
const problemsIn = (source, options) =>
  analyze(source, options).diagnostics.map(
    ({ severity, location, message }) => `${location?.line}: ${severity}: ${message}`,
  );

const CLASSES = {
  Base: classOf({ name: "Base" }),
  Left: classOf({ name: "Left", superclass: "Base" }),
  Right: classOf({ name: "Right", superclass: "Base" }),
  Shape: classOf({ name: "Shape", accessFlags: 0x601 }),
};
const hierarchy = createHierarchy((name) => CLASSES[name] && encode(CLASSES[name]));

describe("source that is written by hand", () => {
  it("gets its version, superclass, limits, frames and bootstrap methods", () => {
    const { model, bytes, warnings } = assemble(countdown);
    expect(model).toEqual(decode(bytes, { instructions: true }));
    expect([model.majorVersion, model.superclass, warnings]).toEqual([52, "java/lang/Object", []]);
    expect(codeOf(model)).toMatchObject({
      maxStack: 1,
      maxLocals: 2,
      attributes: [{ frames: [{ kind: "append", pc: 2, locals: [{ kind: "int" }] }] }],
    });
    expect(findAttribute(model, "BootstrapMethods").methods).toMatchObject([
      { arguments: [{ kind: "String", value: "T minus \x01" }] },
    ]);
  });

  it.each([
    [wrap("jsr sub\nreturn\nsub: astore_1\nret 1"), 49],
    [wrap("ldc Dynamic a I { invokeStatic A b ()I }\nreturn"), 55],
    [".class A\n.component x I", 60],
    [".class module module-info\n.module a", 53],
    [".version 45 3\n.class A", 45],
  ])("has a version that fits: %j", (source, version) => {
    expect(assemble(source).model.majorVersion).toBe(version);
  });

  it("may join a member's words, and lay a switch out as Jasmin does", () => {
    const body = (get, call, table) => wrap(`${get}\n${call}\n${table}\none: return`);
    const plain = body(
      "getstatic a/B c I",
      "invokestatic a/B d (I)I",
      "tableswitch\n4: one\n5: one\ndefault: one",
    );
    for (const source of [
      body(
        "getstatic a/B/c I",
        "invokestatic a/B/d(I)I",
        "tableswitch 4 5\none\none\ndefault : one",
      ),
      body("getstatic a/B.c:I", "invokestatic a/B.d:(I)I", "tableswitch 4\none\none\ndefault: one"),
      body(
        "getstatic Field a/B c I",
        "invokestatic Method a/B/d (I)I",
        "tableswitch\n4 : one\n5 : one\ndefault: one",
      ),
      plain.replace("run (I)V", "run(I)V"),
      plain.replace("run (I)V", "run : (I)V"),
    ]) {
      expectSameBytes(assemble(source).bytes, assemble(plain).bytes, source);
    }
  });

  it.each([
    ["ldc -0x10", { kind: "Integer", value: -16 }],
    ["ldc 0xffffffff", { kind: "Integer", value: -1 }],
    ["ldc 1.5", { kind: "Float", value: 1.5 }],
    ["ldc 2f", { kind: "Float", value: 2 }],
    ["ldc 1.00000017881393432617187499", { kind: "Float", value: 1 + 2 ** -23 }],
    ["ldc 1.00000005960464477539062501", { kind: "Float", value: 1 + 2 ** -23 }],
    ["ldc -Infinity", { kind: "Float", value: -Infinity }],
    ["ldc2_w 7", { kind: "Long", value: 7n }],
    ["ldc2_w -9223372036854775808L", { kind: "Long", value: -(2n ** 63n) }],
    ["ldc2_w 1e-3", { kind: "Double", value: 0.001 }],
    ["ldc2_w -0.0", { kind: "Double", value: -0 }],
    [String.raw`ldc "a ; \"b\"\n\ud83d" ; c`, { kind: "String", value: 'a ; "b"\n\ud83d' }],
    ["ldc Class [I", { kind: "Class", name: "[I" }],
  ])("reads %s", (line, constant) => {
    expect(codeIn(wrap(`${line}\nreturn`)).code[0].constant).toEqual(constant);
  });

  it("gives a field's value the field's type", () => {
    const source = '.class A\n.field a J = 1\n.field b F = 1\n.field c Ljava/lang/String; = "="';
    expect(assemble(source).model.fields.map(({ attributes }) => attributes[0].constant)).toEqual([
      { kind: "Long", value: 1n },
      { kind: "Float", value: 1 },
      { kind: "String", value: "=" },
    ]);
  });

  it("may call invokespecial by its old name", () => {
    const body = "aload_0\ninvokenonvirtual java/lang/Object/<init>()V\nreturn";
    expect(codeIn(wrap(body, "<init>()V")).code[1].op).toBe("invokespecial");
  });

  it("sorts the keys of a lookupswitch", () => {
    const { code } = codeIn(
      wrap("iload_0\nlookupswitch\n9: a\n-1: b\ndefault: a\na: nop\nb: return"),
    );
    expect(code[1].cases).toEqual([
      { key: -1, target: 29 },
      { key: 9, target: 28 },
    ]);
  });

  it("shares a bootstrap method, and numbers it after the named ones", () => {
    const call = (name, method) => `invokedynamic ${name} ()V ${method}`;
    const own = "{ invokeStatic A b ()V 1 }";
    const body = [call("a", own), call("b", "first"), call("c", own), "return"].join("\n");
    const { code } = codeIn(`${wrap(body)}\n.bootstrap first invokeStatic A b ()V`);
    expect(code.slice(0, 3).map(({ constant }) => constant.bootstrap)).toEqual([1, 0, 1]);
  });

  it("keeps limits and frames that it states, if they are right", () => {
    const body = ".limit stack 9\niload_0\nifeq out\nout:\n.frame chop 1\nreturn";
    expect(codeIn(wrap(body))).toMatchObject({
      maxStack: 9,
      maxLocals: 1,
      attributes: [{ frames: [{ kind: "chop", pc: 4, count: 1 }] }],
    });
  });

  it("may be wrong on purpose", () => {
    const code = codeIn(wrap(".code unchecked stack 0 locals 0\niadd\n.end code"));
    expect(code).toMatchObject({ maxStack: 0, maxLocals: 0, code: [{ op: "iadd" }] });
  });

  it("finds where two classes meet, and names one that it cannot find", () => {
    const source = (right) =>
      wrap(
        `getstatic A a LLeft;\niload_0\nifeq out\npop\ngetstatic A b L${right};\nout: athrow`,
      ).replace("athrow", "putstatic A c LBase;\nreturn");
    const [{ frames }] = codeIn(source("Right"), { hierarchy }).attributes;
    expect(frames[0].stackItem).toEqual({ kind: "object", class: "Base" });
    expect(problemsIn(source("Lost"), { hierarchy })).toEqual([
      expect.stringMatching(/^[78]: error: .*no class Lost/),
    ]);
    expect(problemsIn(source("Right"))).toEqual([
      expect.stringMatching(/^[78]: error: .*find the class Left/),
    ]);
  });

  it("maps each instruction to its line, even past a branch that grows", () => {
    const source = wrap(`iload_0\nifeq out\n${"nop\n".repeat(40_000)}  out: return`);
    const { bytes, sourceMap } = assemble(source);
    const address = sourceMap.labels.get("run(I)V:out");
    expect([bytes[address], bytes[address - 40_005]]).toEqual([0xb1, OPCODES.farBranch.goto_w]);
    expect([sourceMap.lines.get(address), sourceMap.columns.get(address)]).toEqual([40_005, 8]);
  });
});

describe("errors", () => {
  it.each([
    ["iconst_", 3, 'unknown instruction "iconst_"; did you mean'],
    ["top: goto tpo", 3, 'unknown label "tpo"; did you mean "top"?'],
    ["a: nop\na: nop", 4, 'the label "a" is defined twice'],
    ["bipush 128", 3, 'expected a number from -128 to 127, found "128"'],
    ["ldc 2147483648", 3, "this does not fit an int"],
    [`ldc ${"1".repeat(1_000_000)}x`, 3, "expected a constant"],
    ["ldc 1e39", 3, "this does not fit a float"],
    ["ldc 1e-50", 3, "this does not fit a float"],
    ["ldc NaN(0x1)f", 3, "these are not the bits of a float that is NaN"],
    ["ldc 1L", 3, "a constant of kind Long needs ldc2_w"],
    ["ldc “a”", 3, "expected a constant, found a curly quote"],
    ['ldc "a', 3, "the quote is not closed"],
    ['ldc "\\q"', 3, "unknown escape \\q"],
    [`ldc "${"é".repeat(40_000)}"`, 3, "the text takes 80000 bytes"],
    ["new java.lang.Object", 3, "a class is named with slashes"],
    ["new A\u200b", 3, "it has an invisible character"],
    ["getstatic A a Ljava/lang/String", 3, 'expected ";", found the end at character 18'],
    ["getstatic A a", 3, "expected a descriptor, found nothing"],
    ["invokestatic a()V", 3, "expected a class before the name"],
    ["invokeinterface Shape/a(J)V 2", 3, "expected 3, the slots"],
    ["invokestatic Shape a ()V", 3, "Shape is an interface, so write invokestatic InterfaceMethod"],
    ["aconst_null\ninvokeinterface Base a ()V", 4, "Base is a class, so use invokevirtual"],
    ["invokedynamic a ()V b", 3, 'unknown bootstrap method "b"'],
    ["wide nop", 3, "nop cannot follow wide"],
    ["nop nop", 3, 'expected the end of the line, found "nop"'],
    ["a: lookupswitch\n1: a", 3, "the switch has no default"],
    ["a: lookupswitch\n1: a\n1: a\ndefault: a", 5, "the key 1 has a case already"],
    ["a: tableswitch\n1: a\n3: a\ndefault: a", 5, "expected the key 2"],
    ["a: tableswitch 1 3\na\ndefault: a", 3, "the keys end at 1, not at 3"],
    [".limit stak 1", 3, 'unknown limit "stak"; did you mean "stack"?'],
    [".source A", 3, ".source belongs to a class, not to a method's code"],
    ["iload_0\nfneg", 4, "float"],
    ["nop\npop", 4, "stack"],
    [".limit stack 1\n.limit stack 2", 4, "this limit is stated twice"],
    [".limit stack 0\n.limit locals 1\niload_0", 3, "maxStack is 0, but the code needs 1"],
    ["iload_0\nifeq a\na:\n.frame append { int }", 4, "in local 1 of its frame"],
    ["a: nop\nb: nop\n.catch all from b to a using a", 5, "the range ends before it starts"],
    ["a: nop\n.catch all from a to a using a", 4, "the range has no instruction"],
  ])("%#: has its line and its reason", (body, line, reason) => {
    const [problem, ...others] = problemsIn(wrap(`${body}\nreturn`), { hierarchy });
    expect([problem, others]).toEqual([expect.stringContaining(reason), []]);
    expect(problem).toMatch(new RegExp(`^${line}: error: `));
  });

  it.each([
    ["; nothing", 1, "the source needs a line such as"],
    [".class A\n.class B", 2, "a source has only one .class"],
    [".class pubilc A", 1, 'unknown flag "pubilc"; did you mean "public"?'],
    [".syntax 2\n.klass A", 1, "this release reads syntax 1, but the source has 2"],
    [".class A\n.method a ()V\nreturn", 2, "this has no .end method"],
    [".class A\n.field a I\n  .deprecated", 2, "this has no .end field"],
    [".class A\n.field a I\n.field a I", 3, "an earlier field has this name and descriptor"],
    [".class A\n.field a I = 1.5", 2, "expected an int"],
    [".class A\n.requires b", 2, ".requires must come after .module"],
    [".class A\n.implements none", 1, "index 0 is no entry"],
    ['.class A\n.const #1 = Utf8 "A"\n.const #3 = Class #1', 3, "expected #2"],
    [".class A\n.const #1 = Class #1", 2, "expected a constant of kind Utf8"],
    ['.class A\n.const #1 = Utf8 "A" spelling 42', 2, "not those of the text"],
    [".class A\n.raw Signature 0001 damaged 9 0x1", 2, "may hold indexes"],
    [`.class A\n.annotation visible LA; { a = ${"array { ".repeat(9999)}`, 2, "nest more than 400"],
    [wrap(""), 2, "a method needs code unless it is abstract or native"],
    [wrap("return", "abstract a ()V"), 2, "an abstract or native method has no code"],
    [wrap("nop"), 3, "past its end"],
    [wrap("goto a\na:"), 3, "no instruction follows this label"],
    [wrap("return\n.line 3"), 4, "no instruction follows this line"],
    [`.version 50\n${wrap("ldc MethodType ()V\nreturn")}`, 4, "this needs .version 51"],
  ])("%#: in the structure has its line and its reason", (source, line, reason) => {
    const [problem, ...others] = problemsIn(source);
    expect([problem, others]).toEqual([expect.stringContaining(reason), []]);
    expect(problem).toMatch(new RegExp(`^${line}: error: `));
  });

  it("are all thrown at once", () => {
    const error = thrownBy(() => assemble(wrap("ilod 1\nnop\ngoto nowhere")));
    expect(error).toBeInstanceOf(SourceError);
    expect(error.diagnostics.map(({ location }) => location.line)).toEqual([3, 5]);
  });

  it("leave code that nothing reaches with a warning", () => {
    expect(problemsIn(wrap("return\niload_0\nreturn"))).toEqual([
      "4: warning: nothing reaches this code, so it becomes nop and athrow",
    ]);
  });

  it("have a place, whatever is done to the words of a source", () => {
    const sources = [countdown, disassembleExact(greeter)].map((text) => text.split(/(?<=\s)/));
    const edits = fc.array(fc.tuple(fc.nat(), fc.option(fc.nat())), { maxLength: 3 });
    const check = (original, changes) => {
      const words = [...original];
      for (const [at, from] of changes) {
        words[at % words.length] = from === null ? "" : original[from % words.length];
      }
      expect(analyze(words.join("")).diagnostics.filter(({ location }) => !location)).toEqual([]);
    };
    const numRuns = 4 * fc.readConfigureGlobal().numRuns;
    fc.assert(fc.property(fc.constantFrom(...sources), edits, check), { numRuns });
  });
});

it("lists the names of a source that has errors", () => {
  const { symbols } = analyze(countdown.replace("iconst_3", "iconst_9"));
  const rows = symbols.map(({ kind, name, uses }) => `${kind} ${name} ${uses.length}`);
  expect(rows).toEqual([
    "type Countdown 1",
    "function main 0",
    "label loop 1",
    "function say 1",
    "label go 1",
    "label number 1",
    "label print 1",
  ]);
});
