import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import * as asm from "../src/index.js";

describe("decodeText", () => {
  const text = "load r1, 5 ; café — €\nhalt\n";
  const utf16 = (value) => Buffer.from(value, "utf16le");

  it.each([
    ["UTF-8", utf8(text)],
    ["UTF-8 with a mark", utf8(`\ufeff${text}`)],
    ["CRLF", utf8(text.replaceAll("\n", "\r\n"))],
    ["CR", utf8(text.replaceAll("\n", "\r"))],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
    ["UTF-16BE without a mark", utf16(text).swap16()],
    ["Windows-1252", Buffer.from(text.replace("—", "\x97").replace("€", "\x80"), "latin1")],
  ])("reads %s", (_, bytes) => {
    expect(asm.decodeText(bytes)).toBe(text);
  });

  it("reads any bytes as something", () => {
    fc.assert(fc.property(fc.uint8Array(), (bytes) => !asm.decodeText(bytes).includes("\r")));
    expect(asm.decodeText(hex(""))).toBe("");
  });
});

describe("Diagnostics", () => {
  it("shows every problem in the order of the text, with a caret", () => {
    const diagnostics = new asm.Diagnostics(new asm.Source("nop\n\tjmp lop\n", "a.s"));
    diagnostics.unknown({ offset: 9, length: 3 }, "label", "lop", ["start", "loop"]);
    diagnostics.warning({ offset: 0, length: 3 }, "no effect");
    expect(thrownBy(() => diagnostics.finish()).message.split("\n")).toEqual([
      "a.s:1:1: warning: no effect",
      "  nop",
      "  ^~~",
      'a.s:2:6: error: unknown label "lop"; did you mean "loop"?',
      "  \tjmp lop",
      "  \t    ^~~",
    ]);
  });

  it("returns warnings when there is no error", () => {
    const diagnostics = new asm.Diagnostics();
    diagnostics.warning(undefined, "odd");
    expect(diagnostics.finish()).toEqual([{ severity: "warning", message: "odd" }]);
  });

  it("shows only part of a long line, with its controls escaped", () => {
    const source = new asm.Source(`${"a".repeat(1e5)}\x1bX${"b".repeat(1e5)}`);
    const error = thrownBy(() =>
      new asm.Diagnostics(source).fatal({ offset: 1e5 + 1, length: 1 }, "bad"),
    );
    const [, line, caret] = error.message.split("\n");
    expect(line).toMatch(/^ {2}…a{59}\\u001bXb{60}…$/);
    expect(line[caret.indexOf("^")]).toBe("X");
  });

  it("gives up on a text that is all errors", () => {
    const diagnostics = new asm.Diagnostics();
    const error = thrownBy(() => {
      for (let count = 0; count < 5000; count++) diagnostics.error(undefined, "bad");
    });
    expect(error.diagnostics.at(-1).message).toBe("stopped after 1000 errors");
  });
});

describe("JSON", () => {
  it("keeps a number's digits and place", () => {
    const { members } = asm.parseJsonTree('{"a": [9007199254740993]}');
    expect(members.get("a").items).toEqual([
      { kind: "number", text: "9007199254740993", offset: 7, length: 16 },
    ]);
  });

  it.each([
    ['{\n "a": 1,\n}', '<input>:3:1: error: "}" is not valid JSON here'],
    ["{“a”: 1}", "<input>:1:2: error: a curly quote (U+201C) is not valid JSON here"],
    ['{"a": [1\n', "<input>:1:9: error: the JSON ends too early"],
    ["", "<input>:1:1: error: the JSON ends too early"],
  ])("places the error in %j", (text, message) => {
    for (const parse of [asm.parseJson, asm.parseJsonTree]) {
      expect(thrownBy(() => parse(text)).message.split("\n")[0]).toBe(message);
    }
  });

  it("says that JSON ends too early, and blames no whole token", () => {
    const text = '{"a": [1, 25, "b"], "c": {"d": {}}, "e": []}';
    for (let length = 0; length < text.length; length++) {
      expect(() => asm.parseJson(text.slice(0, length))).toThrow("the JSON ends too early");
    }
  });

  it("refuses nesting that would overflow the stack", () => {
    for (const parse of [asm.parseJson, asm.parseJsonTree]) {
      expect(thrownBy(() => parse("[".repeat(1e6)))).toBeInstanceOf(asm.SourceError);
    }
  });
});

it("suggests only what is close", () => {
  const words = ["add", "and", "print"];
  expect(["pritn", "ADD", "xyzzy"].map((word) => asm.suggest(word, words))).toEqual([
    "print",
    "add",
    undefined,
  ]);
});

it("escapes what would command a terminal or reorder text", () => {
  expect(asm.escapeControls("a\t\n\x1b\x9b\r\u202eé")).toBe("a\t\n\\u001b\\u009b\\u000d\\u202eé");
});
