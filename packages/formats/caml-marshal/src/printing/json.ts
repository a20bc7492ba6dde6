import { escapeControls } from "@vm/asm";
import { EncodeError, formatBigint, toHex, type PathStep } from "@vm/binary";
import { formatUpTo } from "../format.js";
import type { Value } from "../model.js";
import { typeOf, type Infer, type Schema, type Shape } from "../schema/type.js";
import { structureOf, type Part } from "./parts.js";
import { MAX_LENGTH, Printer, type PrintOptions } from "./printer.js";

/**
 * Prints a value that `unpack` gave as JSON, on one line. An integer has all its digits. A `Map` is an
 * object if its keys are strings, and otherwise an array of pairs. A cycle gets an `EncodeError`.
 */
export function formatAsJson<S extends Schema>(
  value: Infer<S>,
  schema: S,
  options: PrintOptions = {},
): string {
  return new JsonPrinter(options.maxLength ?? MAX_LENGTH).print([value, typeOf(schema)]);
}

class JsonPrinter extends Printer {
  protected part(part: Part): void {
    const [plain, { shape }] = part;
    const structure = structureOf(part);
    if (structure.form === "leaf") return this.output.add(this.#leaf(plain, shape));
    if (structure.form === "wrapper") return this.part(structure.content);
    if (this.isOpen(plain))
      throw new EncodeError(this.walk.path, "this value is inside itself, which JSON cannot hold");
    if (structure.form === "record") return this.#object(plain, structure.names, structure.at);
    if (structure.form === "constructor") {
      const { name, args } = structure;
      if (args.length === 0) return this.output.add(quote(name));
      this.output.add(`{"tag":${quote(name)},"args":[`);
      this.walk.enter("args");
      return this.#items(plain, args.length, (at) => this.#partAt(at, args[at]), "]}");
    }
    if (
      plain instanceof Map &&
      "key" in shape &&
      "item" in shape &&
      shape.key.shape.kind === "string"
    ) {
      const [keys, values]: unknown[][] = [[...plain.keys()], [...plain.values()]];
      if (keys.every((key) => typeof key === "string"))
        return this.#object(plain, keys, (at) => [values[at], shape.item]);
    }
    this.output.add("[");
    this.#items(plain, structure.length, (at) => this.#partAt(at, structure.at(at)), "]");
  }

  #object(plain: unknown, names: string[], at: (index: number) => Part): void {
    const print = (index: number): void => {
      this.output.add(`${quote(names[index])}:`);
      this.#partAt(names[index], at(index));
    };
    this.output.add("{");
    this.#items(plain, names.length, print, "}");
  }

  #items(plain: unknown, count: number, print: (index: number) => void, end: string): void {
    const each = (index: number): void => {
      if (index > 0) this.output.add(",");
      print(index);
    };
    this.inside(plain, count, each, () => this.output.add(end));
  }

  #partAt(step: PathStep, part: Part): void {
    this.walk.enter(step);
    this.part(part);
  }

  #leaf(plain: unknown, shape: Shape): string {
    if (shape.kind === "any")
      return `{"$untyped":${quote(formatUpTo(plain as Value, Math.max(0, this.room)))}}`;
    if (typeof plain === "string") return quote(plain);
    if (plain instanceof Uint8Array) return `{"$bytes":"${toHex(plain)}"}`;
    if (typeof plain === "bigint") {
      const digits = formatBigint(plain);
      return digits.includes("x") ? `{"$bigint":"${digits}"}` : digits;
    }
    if (typeof plain !== "number") return JSON.stringify(plain ?? null);
    if (!Number.isFinite(plain)) return `{"$float":"${plain}"}`;
    return Object.is(plain, -0) ? "-0.0" : String(plain);
  }
}

/** No character in it can command a terminal. */
function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}
