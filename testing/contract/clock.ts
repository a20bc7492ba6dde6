import { expect, it } from "vitest";
import { thrownBy } from "../bytes.js";
import { outcomeOf, start } from "./subject.js";

const END = 2000;

export function describeClock(subject) {
  const startWith = (options) => start({ ...subject, options: { ...subject.options, ...options } });
  const script = subject.inputs.map((input, index) => ({ ...input, time: 300 * (index + 1) }));
  const OUT_OF_TIME = { status: "waiting", reason: "time" };

  it("stops at its time limit as it does at the end of runUntil, however that is cut", () => {
    const [limited, cut] = [startWith({ script, timeLimit: END }), startWith({ script })];
    for (let time = 0; time < END; time += 70) {
      expect([cut.machine.runUntil(time), cut.machine.time]).toEqual([OUT_OF_TIME, time]);
    }
    const expected = outcomeOf(cut, cut.machine.runUntil(END));
    expect(outcomeOf(limited, limited.machine.run())).toEqual(expected);
    expect([limited.machine.runUntil(2 * END), limited.machine.time]).toEqual([OUT_OF_TIME, END]);
  });

  it("takes the same inputs from its script and from apply, and tells the host what it does", () => {
    const [scripted, applied, alone] = [script.toReversed(), [], []].map((each) =>
      startWith({ script: each }),
    );
    for (const { time, ...input } of script) {
      applied.machine.runUntil(time);
      applied.machine.apply(input);
    }
    const [first, second, third] = [scripted, applied, alone].map(({ machine, heard }) => {
      machine.runUntil(END);
      return { state: machine.state(), ...heard() };
    });
    expect(second).toEqual(first);
    expect(third).not.toEqual(first);

    const events = first.calls.map((call) => JSON.parse(call)).filter(([name]) => name === "event");
    const times = events.map(([, [event]]) => (typeof event.type === "string" ? event.time : NaN));
    expect(times).not.toEqual([]);
    expect(times).toEqual(times.filter((time) => time <= END).sort((a, b) => a - b));
  });

  it("refuses a bad input, and says which of a script's it is", () => {
    const { machine } = start(subject);
    for (const input of [undefined, {}, { type: "xyzzy" }]) {
      expect(thrownBy(() => machine.apply(input)).name).toBe("OptionError");
    }
    for (const input of [subject.inputs[0], { time: 5, type: "xyzzy" }]) {
      expect(() => startWith({ script: [script[0], input] })).toThrow(/^script\[1\]/);
    }
  });
}
