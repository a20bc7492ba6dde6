import fc from "fast-check";
import { asTerm, atom, atomKeys, charlist, equalTerms, float, fromJS } from "../src/index.js";
import { tupleOf } from "../src/index.js";
import { terms } from "./terms.js";

const names = fc.oneof(
  fc.constantFrom("a", "b", "1", "nil", "true", "__proto__", "toString", "type", "é", "€", ""),
  fc.string({ unit: "binary" }),
  fc.string({ maxLength: 80, size: "max" }),
);
const numbers = fc.oneof(
  fc.constantFrom(0, -0, 1, 97, 255, 256, -1, 2 ** 31, -(2 ** 31), 2 ** 48, 2 ** 53, 1 - 2 ** 53),
  fc.integer({ min: 32, max: 126 }),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const leaves = fc.oneof(
  names,
  numbers,
  names.map(atom),
  names.map(charlist),
  numbers.map(float),
  fc.constantFrom(null, undefined, true, false, 1n, 2n ** 2100n),
  fc.bigInt(-(2n ** 70n), 2n ** 70n),
  fc.uint8Array({ maxLength: 3 }),
);

function nested(leaf, toMap) {
  return fc.letrec((tie) => {
    const items = fc.array(tie("value"), { maxLength: 4 });
    const fields = fc
      .array(fc.tuple(names, tie("value")), { maxLength: 4 })
      .map(Object.fromEntries);
    return {
      value: fc.oneof(
        { maxDepth: 3 },
        leaf,
        items,
        items.map((elements) => tupleOf(...elements)),
        fields,
        fields.map(atomKeys),
        toMap(fc.tuple(fc.oneof(leaves, leaves, tie("value")), tie("value"))),
      ),
    };
  }).value;
}

/** Terms as programs send them, whose keys often look alike once they are plain. */
export const everydayTerms = nested(leaves, (entry) => {
  const comparator = ([left], [right]) => equalTerms(fromJS(left), fromJS(right));
  return fc.uniqueArray(entry, { maxLength: 4, comparator }).map((entries) => new Map(entries));
}).map((value) => fromJS(value));

/** Whatever may be given to `pack`, a few things that have no term included. */
export const values = nested(
  fc.oneof(
    { weight: 40, arbitrary: leaves },
    { weight: 4, arbitrary: terms.map(asTerm) },
    fc.constantFrom(NaN, "\udc00", new Date(0), Symbol("a"), atom("€".repeat(255))),
  ),
  (entry) => fc.array(entry, { maxLength: 4 }).map((entries) => new Map(entries)),
);
