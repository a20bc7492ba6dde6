import { Timeline } from "@vm/machine";
import { expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { lineHost, memoryHost, messageLimitsOf, parseMessages } from "../src/index.js";
import { example, start } from "./running.js";

const linesOf = (host) => host.text().trim().split("\n").map(JSON.parse);

it("reads a message from each line of a text, or each item of a list", () => {
  expect(parseMessages('a\n\n{"tag":7,"hex":"00 ff"}\n')).toEqual([
    { payload: utf8("a") },
    { tag: 7, payload: hex("00ff") },
  ]);
  expect(parseMessages(["a\nb", ""])).toEqual([{ payload: utf8("a\nb") }, { payload: utf8("") }]);
  const { diagnostics } = thrownBy(() => parseMessages('{"tga":1}\n\n{"id":-1}'));
  expect(diagnostics.map(({ location }) => location.line)).toEqual([1, 3]);
});

it("answers synchronous calls by their tags", () => {
  const host = memoryHost();
  start(example("fibonacci"), lineHost(host, { answers: new Map([[1, 10]]) })).run();
  expect(linesOf(host)).toMatchObject([{ result: 10 }, { result: 0 }]);
  expect(linesOf(host)[1].args[0]).toBe(55);
});

it("works around a timeline's host, and reads and prints each message once", () => {
  const host = memoryHost("one\ntwo\n");
  const timeline = new Timeline((inner) => start(example("echo"), lineHost(inner)), host);
  timeline.forward(7);
  timeline.back(1);
  expect(timeline.machine.steps).toBe(6);
  timeline.back(Infinity);
  expect([timeline.forward().status, timeline.machine.steps]).toEqual(["waiting", 10]);
  expect(linesOf(host).map(({ text }) => text)).toEqual(["one", "two"]);
});

it("keeps half a line while the input waits or throws", () => {
  const reads = ["a", undefined, "b", new Error("later"), "c", "\n"];
  const { getMessage } = lineHost({
    read() {
      const next = reads.shift();
      if (next instanceof Error) throw next;
      return next && utf8(next);
    },
  });
  expect(getMessage(0)).toBeUndefined();
  expect(() => getMessage(0)).toThrow("later");
  expect(getMessage(0)).toEqual({ payload: utf8("abc") });
});

it.each([
  ["zero-byte", "a\0b\0c"],
  ["too-long", "a".repeat(2 ** 20 + 5)],
])("drops the whole of a line that it refuses as %s", (code, line) => {
  const { getMessage } = lineHost(memoryHost(`${line}\nnext`));
  expect(thrownBy(() => getMessage(0))).toMatchObject({ name: "InputLineError", code });
  expect(getMessage(0)).toEqual({ payload: utf8("next") });
});

it.each([
  ['{"flags":65536}', {}, '<input>:2:10: error: "flags" must be an integer from 0 to 65535'],
  ['{"id":1}', { messageHeader: [["length", 1]] }, '2:7: error: "id" must be 0, since the header'],
  [
    "x".repeat(37),
    { vmReservedSize: 64 },
    "2:1: error: the payload has 37 bytes, and the client can take 36",
  ],
])("names the line of %s, which the machine could not deliver", (line, options, message) => {
  expect(() => parseMessages(`fine\n${line}`, messageLimitsOf(options))).toThrow(message);
});
