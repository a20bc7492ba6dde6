import { expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { checkArguments, memoryHost, OutputLimitError } from "../src/index.js";

const SIGNATURE = { options: ["timeLimit", "seed", "name"], host: ["sound"] };

it.each([
  [{}, { timelimit: 5 }, 'did you mean "timeLimit"?'],
  [{}, { limit: 5 }, 'did you mean "timeLimit"?'],
  [{}, { time: 5 }, 'unknown option "time"; did you mean "timeLimit"?'],
  [{}, { wrold: 5 }, 'did you mean "world"?'],
  [{}, { xyzzy: 5 }, "the options are timeLimit, seed, name"],
  [{}, { sound() {} }, '"sound" belongs in the host'],
  [{ ...memoryHost(), seed: 1 }, {}, '"seed" is an option'],
  [{ sede: 1 }, {}, 'did you mean "seed", in the third argument?'],
  [null, {}, "the host must be an object"],
])("refuses the host %o with the options %o", (host, options, reason) => {
  expect(() => checkArguments(host, options, SIGNATURE)).toThrow(reason);
});

it.each([
  [{ write() {}, lines: [], name: "mine", time: 0 }, {}],
  [
    new (class Clock {
      seed = 1;
    })(),
    {},
  ],
  [{}, { world: {}, time: 5, timeLimit: 5, xyzzy: undefined }],
])("takes the host %o with the options %o", (host, options) => {
  expect(() => checkArguments(host, options, SIGNATURE)).not.toThrow();
});

it("has a host that keeps output up to a cap, and throws past it", () => {
  const host = memoryHost("", { maxOutput: 4 });
  host.write(utf8("abc"));
  for (const text of ["de", "de"]) expect(() => host.write(utf8(text))).toThrow(OutputLimitError);
  expect(host.text()).toBe("abcd");
});
