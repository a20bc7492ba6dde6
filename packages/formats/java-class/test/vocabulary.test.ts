import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import { BY_WORD, STRUCTURE } from "../src/text/read-attributes.js";
import * as library from "../src/vocabulary.js";

const inCode = (lines) =>
  `.class A
  .field x I
  .bootstrap boot invokeStatic A m ()V
  .method m ()V
  .code unchecked stack 1 locals 1
  ${lines}
  top: return
  .end code
  .end method`;
const inMethod = (line) => `.class A\n.method abstract m ()V\n${line}\n.end method`;

function wrap(line, { name = "nop", kind }) {
  if (name.endsWith("switch")) return inCode(`${line}\n1: top\ndefault: top`);
  if (name === ".characters") return inCode(`first: nop\n${line.replace("top", "first")}`);
  if (name === ".limit") return `.class A\n.method m ()V\n${line}\nreturn\n.end method`;
  if (name === ".raw") return `.class A\n${line.replace(/1 1$/, "1 0")}`;
  if (name === "ldc2_w") return inCode(line.replace(/1$/, "1L"));
  if (kind !== "directive" || /^\.(limit|catch|line|frame|stackmap|var|char)/.test(name))
    return inCode(line);
  if (/^\.(throws|parameter|default)/.test(name)) return inMethod(line);
  if (/^\.(requires|exports|opens|uses|provides|hash$)/.test(name))
    return `.class A\n.module a\n.hashes b\n${line}`;
  return (
    {
      ".class": line,
      ".interface": line,
      ".method": `.class A\n${line}\n.end method`,
      ".code": `.class A\n.method m ()V\n${line}\nreturn\n.end code\n.end method`,
      ".value": `.class A\n.field x I\n${line}\n.end field`,
    }[name] ?? `.class A\n${line}`
  );
}

const annotated = (value) => `.class A\n.annotation visible LB; { a = ${value} }`;
const targeted = (target) => inCode(`.typeannotation visible ${target} LB;`);

describeVocabulary(library, {
  wrap,
  samples: {
    ...{ number: "1", slot: "1", low: "1", major: "52", minor: "0", hex: "00", index: "#1" },
    ...{ label: "top", Type: "A", Owner: "A", variable: "x", function: "m", name: "n" },
    ...{ type: "I", descriptor: "()V", signature: "TT;", Annotation: "LB;", text: '"a"' },
    ...{ constant: "1", bootstrap: "boot", handle: "invokeStatic A m ()V", primitive: "int" },
    ...{ classFlag: "public", fieldFlag: "public", methodFlag: "abstract", moduleFlag: "open" },
    ...{ parameterFlag: "final", requiresFlag: "static", exportsFlag: "mandated", block: "class" },
    ...{ instruction: "iload 1", setting: "stack 1", limit: "stack", frame: "same" },
    ...{ frameType: "int", value: "int 1", visibility: "visible", target: "field" },
    ...{ step: "array", table: "Record", entry: "Integer 1" },
  },
  programs: [
    ...["Class A", "MethodType ()V", "MethodHandle getField Field A x I", "Dynamic a I boot"].map(
      (constant) => inCode(`ldc ${constant}`),
    ),
    ...[
      "sameLocals object A extended",
      "chop 1",
      "append { uninitialized top }",
      "full { } { }",
    ].map((frame) => inCode(`.frame ${frame}`)),
    ...["boolean true", 'string "a"', "enum LC; D", "annotation LC;", "array { }"].map(annotated),
    ...["throws 1", "cast top 1", "new top", "localVariable { 1 from top to top }"].map(targeted),
    targeted("classTypeParameterBound 1 1"),
    inCode("invokestatic InterfaceMethod A m ()V\n.attribute LineNumberTable"),
    inMethod(".attribute Exceptions"),
    ".class A\n.field x I\n.end field\n.component y I\n.end component",
    ".class A\n.method native m ()V\n.end method\n.method synchronized n ()V\nreturn\n.end method",
    ".class A\n.method m ()V\n.code unchecked checksum 1 long stack 1 locals 1\n.end code\n.end method",
    `.version 45\n.class A
    .const #1 = Utf8 "A" spelling 41
    .const #2 = Class #1
    .const #3 = NameAndType #1 #1
    .const #4 = Fieldref #2 #3
    .const #5 = MethodHandle getField #4
    .const #6 = Dynamic #0 #3
    .const #7 = Package #1`,
  ],
  examples: ["../formats/java-class", /\.j$/],
  free: (word, line) =>
    /[/(]|^(out|println|concat|makeConcat)/.test(word) || /^\s+invokeStatic/.test(line),
});

it("has each directive that the assembler has", () => {
  const { terms } = library.vocabularyOf();
  const known = [
    ".end",
    ".raw",
    ".attribute",
    ...Object.values(STRUCTURE).flat(),
    ...BY_WORD.keys(),
  ];
  const directives = terms.filter(({ kind }) => kind === "directive").map(({ name }) => name);
  expect(directives.sort()).toEqual(known.sort());
});

it("offers a branch the labels of its own method, and finds where a member is declared", () => {
  const at = (line) => lookAt(library, `${inCode("")}\n.method n ()V\nown: ${line}\n.end method`);
  expect(at("goto ‸").offered).toEqual(["own"]);
  expect([at("invokestatic A ‸m ()V").line, at("getstatic A/‸x I").line]).toEqual([4, 2]);
  expect(at("i‸sub").help.meaning).toBe("Pops two ints, and pushes the lower minus the upper.");
});
