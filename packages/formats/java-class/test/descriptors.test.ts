import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { flagNames, formatDescriptor, formatType, parameterSlots } from "../src/index.js";
import { parseFieldDescriptor, parseMethodDescriptor, releaseName } from "../src/index.js";

it.each([
  ["Z", "boolean"],
  ["[[I", "int[][]"],
  ["[Ljava/lang/Thread;", "java.lang.Thread[]"],
  ["[10[0B", "byte[10][0]"],
])("reads %s as %s", (descriptor, source) => {
  const type = parseFieldDescriptor(descriptor);
  expect([formatDescriptor(type), formatType(type)]).toEqual([descriptor, source]);
});

it("reads a method whose class names hold parentheses", () => {
  const type = parseMethodDescriptor("(JLa)b;[4D)V");
  expect(type).toEqual({
    kind: "method",
    parameters: [
      { kind: "long" },
      { kind: "class", name: "a)b" },
      { kind: "array", element: { kind: "double" }, size: 4 },
    ],
    result: null,
  });
  expect([formatDescriptor(type), parameterSlots(type)]).toEqual(["(JLa)b;[4D)V", 4]);
});

it.each([
  ["I", 0],
  ["(V)V", 1],
  ["(L;)V", 2],
  ["(La", 3],
  ["()", 2],
  ["()VV", 3],
  [`(${"[".repeat(256)}I)V`, 257],
])("refuses the method descriptor %s", (descriptor, offset) => {
  expect(thrownBy(() => parseMethodDescriptor(descriptor))).toMatchObject({
    name: "DecodeError",
    offset,
  });
});

it("names flags by their owner", () => {
  expect(flagNames(0x8061, "method")).toEqual(["public", "synchronized", "bridge", "0x8000"]);
  expect(flagNames(0x0060, "field")).toEqual(["0x20", "volatile"]);
});

it.each([
  [45, 2, "before Java 1.0"],
  [45, 3, "Java 1.0 or 1.1"],
  [48, 0, "Java 1.4"],
  [49, 0, "Java 5"],
  [69, 65535, "Java 25 preview"],
])("knows %i.%i as %s", (majorVersion, minorVersion, name) => {
  expect(releaseName({ majorVersion, minorVersion })).toBe(name);
});
