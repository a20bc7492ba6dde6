// A small language of 32-bit integers, so that the kernel reads as the interpreter does.
import { Access, Op, ValueType, type Code, type ModuleBuilder } from "@vm/wasm";

/** An expression or a statement. */
export interface Fragment {
  emit(code: Code): void;
}

export type Value = Fragment | number;

/** A variable, or a cell of memory. */
export interface Place extends Fragment {
  assign(code: Code, value: Value): void;
}

/** Makes the statement that calls a function. */
export type Procedure = (...values: Value[]) => Fragment;

function push(code: Code, value: Value): Code {
  if (typeof value === "number") code.i32(value);
  else value.emit(code);
  return code;
}

function pushAll(code: Code, values: readonly Value[]): Code {
  for (let index = 0; index < values.length; index++) push(code, values[index]);
  return code;
}

function operator(op: Op): (...operands: Value[]) => Fragment {
  return (...operands) => ({ emit: (code) => pushAll(code, operands).op(op) });
}

export const add = /* @__PURE__ */ operator(Op.I32Add);
export const subtract = /* @__PURE__ */ operator(Op.I32Sub);
export const multiply = /* @__PURE__ */ operator(Op.I32Mul);
export const remainder = /* @__PURE__ */ operator(Op.I32RemS);
export const and = /* @__PURE__ */ operator(Op.I32And);
export const or = /* @__PURE__ */ operator(Op.I32Or);
export const xor = /* @__PURE__ */ operator(Op.I32Xor);
export const shiftLeft = /* @__PURE__ */ operator(Op.I32Shl);
export const shiftRight = /* @__PURE__ */ operator(Op.I32ShrS);
export const rotateLeft = /* @__PURE__ */ operator(Op.I32Rotl);
export const leadingZeros = /* @__PURE__ */ operator(Op.I32Clz);
export const countOnes = /* @__PURE__ */ operator(Op.I32Popcnt);
export const isZero = /* @__PURE__ */ operator(Op.I32Eqz);
export const equal = /* @__PURE__ */ operator(Op.I32Eq);
export const unequal = /* @__PURE__ */ operator(Op.I32Ne);
export const less = /* @__PURE__ */ operator(Op.I32LtS);
export const atLeast = /* @__PURE__ */ operator(Op.I32GeS);
/** Compares without signs, so a negative number is not below any count. */
export const below = /* @__PURE__ */ operator(Op.I32LtU);
/** Leaves the function. */
export const leave = /* @__PURE__ */ operator(Op.Return);

/** Works out both values, and gives one. */
export function choose(condition: Value, then: Value, otherwise: Value): Fragment {
  return operator(Op.Select)(then, otherwise, condition);
}

function cell(load: Access, store: Access): (address: Value, offset?: number) => Place {
  return (address, offset) => ({
    emit: (code) => push(code, address).access(load, offset),
    assign: (code, value) => push(push(code, address), value).access(store, offset),
  });
}

export const u8 = /* @__PURE__ */ cell(Access.I32Load8U, Access.I32Store8);
export const i8 = /* @__PURE__ */ cell(Access.I32Load8S, Access.I32Store8);
export const u16 = /* @__PURE__ */ cell(Access.I32Load16U, Access.I32Store16);
/** A 64-bit cell, which serves only for copying from one place to another. */
export const i64 = /* @__PURE__ */ cell(Access.I64Load, Access.I64Store);
export const i32 = /* @__PURE__ */ cell(Access.I32Load, Access.I32Store);

export function set(place: Place, value: Value): Fragment {
  return { emit: (code) => place.assign(code, value) };
}

export function increase(place: Place, amount: Value = 1): Fragment {
  return set(place, add(place, amount));
}

export function when(condition: Value, then: Fragment[], otherwise?: Fragment[]): Fragment {
  return {
    emit: (code) =>
      push(code, condition).if(
        () => pushAll(code, then),
        otherwise && (() => pushAll(code, otherwise)),
      ),
  };
}

/** Runs the body of the first key that equals the subject. */
export function match(
  subject: Value,
  cases: [key: number, body: Fragment[]][],
  otherwise: Fragment[] = [],
): Fragment {
  const [[key, body], ...rest] = cases;
  return when(
    equal(subject, key),
    body,
    rest.length > 0 ? [match(subject, rest, otherwise)] : otherwise,
  );
}

/** Runs a body for as long as a condition holds. */
export function repeat(condition: Value, body: Fragment[]): Fragment {
  return {
    emit: (code) =>
      push(code, condition).if(() =>
        code.loop((again) => push(pushAll(code, body), condition).brIf(again)),
      ),
  };
}

/** Runs a body again and again, until it reaches a `stopIf` whose condition holds. */
export function loop(body: (stopIf: (condition: Value) => Fragment) => Fragment[]): Fragment {
  return {
    emit(code) {
      const exit = code.open();
      const statements = body((condition) => ({ emit: () => push(code, condition).brIf(exit) }));
      code.loop((again) => pushAll(code, statements).br(again)).end();
    },
  };
}

/** Runs a body for each multiple of `step` below `end`. */
export function count(index: Place, end: Value, step: number, body: Fragment[]): Fragment {
  const statements = [set(index, 0), repeat(less(index, end), [...body, increase(index, step)])];
  return { emit: (code) => pushAll(code, statements) };
}

/**
 * Adds a function with no result, and exports it if it has a name. Its body takes as many
 * variables as it needs, of which the first are the parameters and the rest start as zero.
 */
export function define(
  builder: ModuleBuilder,
  parameterCount: number,
  body: (variables: Iterable<Place>) => Fragment[],
  name?: string,
): Procedure {
  const parameters = new Array<ValueType>(parameterCount).fill(ValueType.I32);
  const { index, code } = builder.define({ parameters, results: [] }, name);
  pushAll(code, body(variablesOf(code, parameterCount)));
  return (...values) => ({ emit: (caller) => pushAll(caller, values).call(index) });
}

/** Not a generator, which the first destructuring would close. */
function variablesOf(code: Code, parameterCount: number): Iterable<Place> {
  let taken = 0;
  function take(): Place {
    const index = taken < parameterCount ? taken++ : code.local(ValueType.I32);
    return { emit: () => code.get(index), assign: (_, value) => push(code, value).set(index) };
  }
  return { [Symbol.iterator]: () => ({ next: () => ({ value: take() }) }) };
}
