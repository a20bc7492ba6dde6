import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { assemble, createMachine, parseScript, SourceError } from "../src/index.js";

it("reads a script", () => {
  const script = [{ time: 5, button: "left", pressed: true }];
  expect(parseScript(JSON.stringify(script))).toEqual(script);
});

it.each([
  ['{"time": 1, "sensor": 5}', "2:23: error: sensor must be an integer from 1 to 4"],
  ['{"time": 1, "senser": 1}', '2:23: error: unknown key "senser"; did you mean "sensor"?'],
  ['{"time": "1", "sensor": 1}', "2:10: error: time must be an integer"],
  ['{"sensor": 1}', '2:1: error: "time" is missing'],
  ['{"time": 1, "button": "left"}', '2:1: error: a button needs "pressed"'],
  ["[]", "2:1: error: expected an object"],
  ['{"time": 1,}', '2:12: error: "}" is not valid JSON here'],
])("names the line of %s", (line, message) => {
  const error = thrownBy(() => parseScript(`[\n${line}\n]`));
  expect(error).toBeInstanceOf(SourceError);
  expect(error.message).toContain(message);
});

it("refuses a script that is no list, and a name that a brick would cut", () => {
  expect(() => parseScript("\n{}")).toThrow("2:1: error: the script must be a list");
  const program = assemble(".clump main stop 1");
  expect(() => createMachine(program, {}, { name: "x".repeat(16) })).toThrow("a brick keeps 15");
});
