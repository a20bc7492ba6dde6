import { countOf } from "@vm/asm";
import { GuestError } from "@vm/machine";
import { formatInstruction, formatName } from "../bril/format.js";
import { findBadArgument } from "./effects.js";
import { Descriptor } from "./heap.js";
import { Opcode, type Image, type Step } from "./image.js";
import type { State } from "./state.js";
import { describeKinds, Tag, TAG_NAMES } from "./values.js";

/** The `code` of a Bril machine's fault. */
export type FaultCode =
  | "undefined-variable"
  | "undefined-value"
  | "type-mismatch"
  | "division-by-zero"
  | "invalid-char"
  | "invalid-allocation"
  | "out-of-memory"
  | "out-of-bounds"
  | "use-after-free"
  | "double-free"
  | "invalid-free"
  | "uninitialized-read"
  | "memory-leak"
  | "undefined-function"
  | "duplicate-function"
  | "argument-count"
  | "invalid-return"
  | "stack-overflow"
  | "invalid-speculation";

type Problem = [code: FaultCode, reason: string];

/** A guest's error, and the address of the step to blame. */
export interface Blame {
  pc: number;
  error: GuestError;
}

/** Says why the next step cannot run. The engines only find out that it cannot. */
export function diagnose(state: State): Blame {
  const { step, pc } = state;
  return blame(pc, explainArgument(state, step) ?? explainStep(state, step));
}

/** The fault of a program that ends without freeing everything. */
export function findLeak({ heap }: State): Blame | undefined {
  if (heap.liveBytes === 0) return undefined;
  const handles = heap.liveHandles();
  const total = countOf(handles.length, "allocation");
  const reason = `memory leak: the program ended with ${total} not freed, such as this one`;
  return blame(heap.field(handles[0], Descriptor.Site), ["memory-leak", reason]);
}

/** A fault's message: its reason, then the function, the line and the instruction. */
export function formatFault(reason: string, { op, routine, source }: Step, line?: number): string {
  if (op === Opcode.NoMain) return reason;
  const places = [
    `in @${formatName(routine.source.name)}`,
    ...(line ? [`line ${line}`] : []),
    source ? `at \`${formatInstruction(source)}\`` : "at its end",
  ];
  return `${reason} (${places.join(", ")})`;
}

function blame(pc: number, [code, reason]: Problem): Blame {
  return { pc, error: new GuestError(code, reason) };
}

function nameOfArgument({ routine, args }: Step, index: number): string {
  return formatName(routine.names[args[index]]);
}

function explainArgument(state: State, step: Step): Problem | undefined {
  const index = findBadArgument(state, step);
  if (index < 0) return undefined;
  const name = nameOfArgument(step, index);
  const tag = state.slots.tag(state.base + step.args[index]);
  if (step.source?.op === "get") return ["undefined-variable", `get without a set for ${name}`];
  if (tag === Tag.Unset) return ["undefined-variable", `undefined variable ${name}`];
  if (tag === Tag.Undef) return ["undefined-value", `${name} is undef, which can only be copied`];
  return [
    "type-mismatch",
    `${name} must be ${describeKinds(step.accepts[index])}, but is ${TAG_NAMES[tag]}`,
  ];
}

function explainStep(state: State, step: Step): Problem {
  const { slots, base, limits } = state;
  const operand = slots.longs[base + step.args[0]];
  const stackFull = `stack overflow: the open calls need more than ${limits.maxStackBytes} bytes`;
  switch (step.op) {
    case Opcode.Div:
      return ["division-by-zero", "division by zero"];
    case Opcode.IntToChar:
      return ["invalid-char", `${operand} is not the code of a character`];
    case Opcode.Alloc: {
      if (operand <= 0n) return ["invalid-allocation", `cannot allocate ${operand} cells`];
      const reason = `out of memory: no room for ${operand} cells in a heap of ${limits.maxHeapBytes} bytes`;
      return ["out-of-memory", reason];
    }
    case Opcode.Load:
    case Opcode.Store:
    case Opcode.Free:
      return explainAccess(state, step);
    case Opcode.Call:
      if (state.speculations > 0) return ["invalid-speculation", "call during speculation"];
      if (state.calls.length < limits.maxCallDepth) return ["stack-overflow", stackFull];
      return ["stack-overflow", `stack overflow: the call depth would pass ${limits.maxCallDepth}`];
    case Opcode.Speculate:
      return ["stack-overflow", stackFull];
    case Opcode.Guard:
      return ["invalid-speculation", "a guard failed outside speculation"];
    case Opcode.Commit:
      return ["invalid-speculation", "commit outside speculation"];
    case Opcode.NoMain:
      return explainLookup(state.image, "main");
    case Opcode.Invalid:
      return explainInvalid(state.image, step);
    default:
      return explainReturn(state, step);
  }
}

function explainAccess({ slots, base, heap }: State, step: Step): Problem {
  const pointer = base + step.args[0];
  const name = nameOfArgument(step, 0);
  const offset = slots.longs[pointer];
  const field = (which: Descriptor): number => heap.field(slots.words[pointer], which);
  if (field(Descriptor.Stamp) !== slots.metas[pointer]) {
    if (step.op === Opcode.Free) return ["double-free", `double free: ${name} was freed already`];
    return ["use-after-free", `use after free: ${name} points to memory that was freed`];
  }
  const place = `${name} points to offset ${offset} of ${countOf(field(Descriptor.Length), "cell")}`;
  if (step.op === Opcode.Free) return ["invalid-free", `only offset 0 can be freed, but ${place}`];
  if (offset < 0 || offset >= field(Descriptor.Length))
    return ["out-of-bounds", `out of bounds: ${place}`];
  if (step.op === Opcode.Load) return ["uninitialized-read", `uninitialized cell: ${place}`];
  const found = TAG_NAMES[slots.tag(base + step.args[1])];
  const expected = describeKinds(field(Descriptor.Accepts));
  return [
    "type-mismatch",
    `${nameOfArgument(step, 1)} must be ${expected} to be stored, but is ${found}`,
  ];
}

function explainInvalid(image: Image, { source, callee, args }: Step): Problem {
  if (source?.op !== "call")
    return ["invalid-allocation", "alloc must be declared with a pointer type"];
  if (!callee) return explainLookup(image, source.funcs[0]);
  const expected = countOf(callee.source.args.length, "argument");
  return [
    "argument-count",
    `@${formatName(callee.source.name)} takes ${expected}, not ${args.length}`,
  ];
}

function explainLookup({ routines }: Image, name: string): Problem {
  return routines.some(({ source }) => source.name === name)
    ? ["duplicate-function", `several functions are named @${formatName(name)}`]
    : ["undefined-function", `undefined function @${formatName(name)}`];
}

function explainReturn(state: State, step: Step): Problem {
  if (state.speculations > 0) return ["invalid-speculation", "return during speculation"];
  const call = state.image.steps[state.calls[state.calls.length - 1]];
  const found =
    step.args.length > 0 ? TAG_NAMES[state.slots.tag(state.base + step.args[0])] : "nothing";
  const declared = step.routine.source.type ?? "nothing";
  const wanted =
    call.source?.dest === undefined
      ? "nothing"
      : (call.source.type ?? "a value of no declared type");
  const caller = `its call in @${formatName(call.routine.source.name)}`;
  return [
    "invalid-return",
    `the function returns ${found} and is declared to return ${declared}; ${caller} takes ${wanted}`,
  ];
}
