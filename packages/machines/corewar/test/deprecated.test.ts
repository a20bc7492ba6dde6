import { Timeline } from "@vm/machine";
import { expect, it } from "vitest";
import { createMachine } from "../src/index.js";
import { example } from "./programs.js";

const [hermit, bomber] = ["hermit", "bomber"].map(example);

it("takes sourceMaps for sourceMap", () => {
  const sourceMaps = [undefined, bomber.sourceMap, hermit.sourceMap];
  const arena = createMachine([hermit.bytes, bomber.bytes], {}, { sourceMaps });
  expect([...arena.labels().keys()]).toEqual(["2.alive", "2.bomb"]);
  expect([arena.locate(0).line, arena.locate(2048).line]).toEqual([undefined, 4]);
  arena.restore(createMachine([hermit, bomber]).snapshot());
});

it("takes onEvent for the host's event, and repeats nothing to it in a replay", () => {
  const [expected, events] = [[], []];
  createMachine(bomber, { event: (event) => expected.push(event) }).run(50);
  const onEvent = (event) => events.push(event);
  const timeline = new Timeline((host) => createMachine([bomber.bytes], host, { onEvent }));
  timeline.forward(30);
  timeline.back(20);
  timeline.forward(40);
  expect(expected.filter(({ type }) => type === "operation")).toHaveLength(50);
  expect(events).toEqual(expected);
});
