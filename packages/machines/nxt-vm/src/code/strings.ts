import { NONE } from "@vm/nxt-rxe";
import { dropZeros, printf } from "../data/printf.js";
import { narrow, narrowFloat, refuse, truncate } from "../data/scalars.js";
import { converter, describe, flatten, unflatten } from "../data/values.js";
import { slicer } from "./arrays.js";
import { bytesOf, textOf, type Compiler } from "./context.js";

/** Between these a float is short enough for the screen with all its digits. */
const FIXED_RANGE = [Math.fround(-999999999999.99), Math.fround(9999999999999.99)];
const LEADING_FLOAT = /^[\t-\r ]*([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)/i;
/**
 * How `stringtonum` finds a number's value, and where it says that the number ends. Only the
 * enhanced firmware reads an integer as one, and not through a float.
 */
const NUMBER_SYNTAX = {
  standard: { value: LEADING_FLOAT, end: /^\D*\d+(\.\d*)?/ },
  enhanced: { value: LEADING_FLOAT, end: /^\D*\d+(\.\d*)?(e\d*)?/i },
  integer: { value: /^[\t-\r ]*([-+]?\d+)/, end: /^\D*\d+/ },
};

/** Adds the zero that ends a string. */
function terminate(bytes: number[]): number[] {
  bytes.push(0);
  return bytes;
}

export const STRINGS: Record<string, Compiler> = {
  flatten(operands, { memory }) {
    const [set, source] = [operands.bytesSetter(0), operands.item(1)];
    return () => set([...flatten(source, memory.load(source)), 0]);
  },

  unflatten(operands, { memory }) {
    const [target, setError] = [operands.item(0), operands.setter(1)];
    const [get, fallback] = [operands.getter(2), operands.item(3)];
    const convert = converter(target, fallback);
    return () => {
      const bytes = Uint8Array.from(get());
      const shape = convert(memory.load(fallback));
      const fits = flatten(target, shape).length === bytes.length - 1;
      memory.store(target, fits ? unflatten(target, shape, bytes) : shape);
      setError(Number(!fits));
    };
  },

  numtostring(operands, { memory, firmware }) {
    const [set, source] = [operands.bytesSetter(0), operands.scalar(1)];
    const fixed = firmware === "enhanced" ? "%.4f" : "%.2f";
    const format = (value: number): string => {
      if (source.kind !== "float") return String(value);
      const isWide = value < FIXED_RANGE[0] || value > FIXED_RANGE[1];
      return isWide ? printf("%.6g", value) : dropZeros(printf(fixed, value));
    };
    return () => set(bytesOf(format(memory.load(source) as number)));
  },

  fmtnum(operands, { memory }) {
    const [set, format, source] = [operands.bytesSetter(0), operands.getter(1), operands.scalar(2)];
    return () => {
      const text = printf(textOf(format()), memory.load(source) as number);
      memory.reserveFor(operands.item(0), text.length);
      set(bytesOf(text));
    };
  },

  stringtonum(operands, { memory, firmware }) {
    const [target, get] = [operands.scalar(0), operands.getter(2)];
    const isEndUnwanted = firmware === "enhanced" && operands.args[1] === NONE;
    const setEnd = isEndUnwanted ? undefined : operands.setter(1);
    const [start, fallback] = [operands.unsigned(3, 0), operands.unsigned(4, 0)];
    const isWhole = firmware === "enhanced" && target.kind !== "float";
    const syntax = NUMBER_SYNTAX[isWhole ? "integer" : firmware];
    return () => {
      const text = textOf(get().slice(start()));
      const number = syntax.value.exec(text)?.[1];
      const value = number === undefined ? fallback() : Number(number);
      const past = number === undefined ? 0 : start() + (syntax.end.exec(text)?.[0].length ?? 0);
      const whole = number === undefined ? value : truncate(value);
      const { kind } = target;
      memory.store(target, isWhole ? narrow(whole, kind) : narrowFloat(Math.fround(value), kind));
      setEnd?.(past);
    };
  },

  strcat(operands, { memory }) {
    const [set, target] = [operands.bytesSetter(0), operands.item(0)];
    const sources = operands.args.slice(1).map((_, at) => {
      const source = operands.bytes(at + 1);
      if (source.parts[0].kind !== "ubyte") refuse(`a string is needed, not ${describe(source)}`);
      return source.id;
    });
    return () => {
      let length = 0;
      let unset = 0;
      for (const id of sources) {
        if (memory.arrays[id].length === 0) unset++;
        else length += memory.arrays[id].length - 1;
      }
      // A string that was never set lacks even its zero.
      memory.reserveFor(target, length + 1 - unset);
      const joined = new Array<number>(length + 1);
      let end = 0;
      for (const id of sources) {
        const bytes = memory.arrays[id] as number[];
        for (let at = 0; at < bytes.length - 1; at++) joined[end++] = bytes[at];
      }
      joined[end] = 0;
      set(joined);
    };
  },

  strsubset(operands) {
    const [set, get, slice] = [operands.bytesSetter(0), operands.getter(1), slicer(operands, 2)];
    return () => set(terminate(slice(get().slice(0, -1))));
  },

  strtobytearr(operands) {
    const [set, get] = [operands.bytesSetter(0), operands.getter(1)];
    return () => (get().length > 0 ? set(get().slice(0, -1)) : undefined);
  },

  bytearrtostr(operands) {
    const [set, get] = [operands.bytesSetter(0), operands.getter(1)];
    return () => set(terminate(get().slice()));
  },
};
