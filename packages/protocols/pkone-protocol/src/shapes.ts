import type { FieldShape, MessageShape, Side, ValueShape } from "@vm/link";
import {
  GROUP_SIZE,
  MAX_TAGGED,
  MAX_TIME,
  SWITCH_COUNT,
  TIME_UNIT,
  type Fields,
} from "./fields.js";
import { LAYOUTS, type Layout } from "./layouts.js";
import type { Colour, Message } from "./messages.js";

/** One way through a layout's optional parts. */
interface Variant {
  message: Message;
  shapes: Map<string, ValueShape>;
}

const COLOUR: ValueShape = {
  kind: "list",
  min: 3,
  max: 4,
  item: { kind: "integer", min: 0, max: 0xff },
  isColour: true,
};

/** Every type of message that one side sends, with its fields and their ranges. */
export function describeMessages(from: Side): MessageShape[] {
  const variants = LAYOUTS[from].flatMap((layout) => variantsOf(layout, []));
  const types = new Set(variants.map(({ message }) => message.type));
  return Array.from(types, (type) => {
    const own = variants.filter(({ message }) => message.type === type);
    const names = new Set(own.flatMap(({ shapes }) => [...shapes.keys()]));
    return {
      type,
      fields: Array.from(names, (name) => fieldOf(name, own)),
      example: own[0].message,
    };
  });
}

function fieldOf(name: string, variants: Variant[]): FieldShape {
  const shapes = variants.flatMap((variant) => variant.shapes.get(name) ?? []);
  const value = shapes.reduce(widen);
  return shapes.length < variants.length ? { name, value, isOptional: true } : { name, value };
}

function widen(a: ValueShape, b: ValueShape): ValueShape {
  if (a.kind === "integer" && b.kind === "integer")
    return { ...a, min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
  if (a.kind === "choice" && b.kind === "choice")
    return { ...a, values: [...new Set([...a.values, ...b.values])] };
  return a;
}

/** Runs a layout once for each way through it that starts with some decisions. */
function variantsOf(layout: Layout, decisions: number[]): Variant[] {
  const describer = new FieldDescriber(decisions);
  const message = layout.fields(describer);
  const { branches, shapes } = describer;
  if (branches > 0) {
    const ways = Array.from({ length: branches }, (_, way) => [...decisions, way]);
    return ways.flatMap((way) => variantsOf(layout, way));
  }
  // A word, or a constant such as an acknowledgement's opcode, has one value in each variant.
  for (const [name, value] of Object.entries(message) as [string, string][]) {
    if (name !== "type" && !shapes.has(name)) shapes.set(name, { kind: "choice", values: [value] });
  }
  return [{ message, shapes }];
}

/** Notes what each field can hold, and gives it its least value. */
class FieldDescriber implements Fields {
  readonly shapes = new Map<string, ValueShape>();
  /** How many ways there are at the first decision that it was not given. */
  branches = 0;
  #decided = 0;

  constructor(private readonly decisions: number[]) {}

  digits(name: string, _width: number, min: number, max: number): number {
    return this.#note(name, { kind: "integer", min, max }, min);
  }

  flag(name: string): boolean {
    return this.#note(name, { kind: "flag" }, false);
  }

  choice<Value>(name: string, values: readonly Value[]): Value {
    return this.#note(name, { kind: "choice", values: values.map(String) }, values[0]);
  }

  time(name: string): number {
    const max = MAX_TIME * TIME_UNIT;
    return this.#note(name, { kind: "integer", min: 0, max, step: TIME_UNIT }, 0);
  }

  colour(name: string, channels: number): Colour {
    return this.#note(name, COLOUR, channels === 3 ? [0, 0, 0] : [0, 0, 0, 0]);
  }

  count(): number {
    return 1;
  }

  colours(name: string, _count: number, channels: number): Colour[] {
    const colours = [this.colour(name, channels)];
    return this.#note(name, { kind: "list", min: 1, max: GROUP_SIZE, item: COLOUR }, colours);
  }

  switches(name: string): number[] {
    const item = { kind: "integer", min: 1, max: SWITCH_COUNT } as const;
    return this.#note(name, { kind: "list", min: 0, max: SWITCH_COUNT, item }, []);
  }

  tagged(name: string): number {
    return this.digits(name, 1, 0, MAX_TAGGED);
  }

  version(name: string): string {
    return this.#note(name, { kind: "text" }, "1.0");
  }

  word<Value>(_name: string, words: readonly (readonly [string, Value])[]): Value {
    return words[this.#decide(words.length)][1];
  }

  has(): boolean {
    return this.#decide(2) === 1;
  }

  #note<Value>(name: string, shape: ValueShape, value: Value): Value {
    this.shapes.set(name, shape);
    return value;
  }

  #decide(ways: number): number {
    const decision = this.decisions.at(this.#decided++);
    if (decision === undefined) this.branches ||= ways;
    return decision ?? 0;
  }
}
