import { Timeline } from "@vm/machine";
import { expect, it } from "vitest";
import { describeContract } from "#testing/machine-contract";
import { expectStoredSnapshot } from "#testing/machines";
import * as library from "../src/index.js";

const { assemble, createMachine, parseGesture, press } = library;

const source = `shade	rmb	1
	clr	r0
	input	r0,@press
@top	bsr	@glow
	wait	3
	bra	@top
@glow	push	0,1
	ldr	r1,shade
	inc	r1
	str	r1,shade
	bsr	@show
	pull	0,1
	rts
@show	led	r4,r5
	rts
@press	ld	r2,200
	rti
	end`;

describeContract({
  library,
  source,
  symbol: "@glow",
  wrong: source.replace("rti", "rit"),
  faulty: null,
  depth: 3,
  memory: 0,
  variable: { name: "shade", value: 77 },
  inputs: [
    { type: "button", isPressed: true },
    { type: "turn", ear: 1, holes: 3 },
  ],
});

it("shows an interrupt as a frame, and keeps it in a stored snapshot", () => {
  const rabbit = createMachine(assemble(source), {}, { script: press(100) });
  expectStoredSnapshot(rabbit, import.meta.url, "pressed.2", 13);
  expect(rabbit.frames().map(({ name, line }) => `${name}:${line}`)).toEqual([
    "@press:16",
    "@top:6",
  ]);
});

it("replays a server's answer", () => {
  const timeline = new Timeline((host) => createMachine(undefined, host, { replies: "external" }));
  const rabbit = timeline.machine;
  expect(rabbit.run()).toEqual({ status: "waiting", reason: "input" });
  rabbit.receive(assemble(source));
  timeline.forward(20);
  const snapshot = rabbit.snapshot();
  timeline.back(Infinity);
  timeline.forward(20);
  expect([rabbit.steps, rabbit.snapshot()]).toEqual([20, snapshot]);
});

it("reads gestures from text", () => {
  expect(parseGesture("press", "5:60")).toEqual(press(5, 60));
  expect(parseGesture("turn", "5:1:2")).toEqual([{ time: 5, type: "turn", ear: 1, holes: 2 }]);
  expect(() => parseGesture("switch", "5")).toThrow('switch takes MS:POSITION, not "5"');
});
