import { expect, it } from "vitest";
import { createMachine } from "../src/index.js";
import { build, REST } from "./programs.js";

it("still takes time, gestures, onEvent and touch", () => {
  const events = [];
  const gestures = [{ time: 100, type: "switch", position: 1 }];
  const rabbit = createMachine(
    build(REST),
    {},
    { time: 200, gestures, onEvent: (event) => events.push(event) },
  );
  expect(rabbit.run()).toEqual({ status: "waiting", reason: "time" });
  rabbit.touch({ type: "button", isPressed: true });
  expect(events.slice(1)).toEqual([...gestures, { time: 200, type: "button", isPressed: true }]);
  expect(() => createMachine(undefined, {}, { time: -1 })).toThrow("time must be an integer");
});
