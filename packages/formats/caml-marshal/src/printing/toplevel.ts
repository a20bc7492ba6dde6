import { formatBigint } from "@vm/binary";
import { formatUpTo } from "../format.js";
import type { Value } from "../model.js";
import { typeOf, type Infer, type Schema, type Shape } from "../schema/type.js";
import { Boxes } from "./boxes.js";
import { charLiteral, floatLiteral, stringLiteral } from "./literals.js";
import { structureOf, type Part, type Structure } from "./parts.js";
import { MAX_LENGTH, Printer, type PrintOptions } from "./printer.js";

/** The options of {@link formatAs}. */
export interface FormatOptions extends PrintOptions {
  /** Lines are shorter than this, as far as they can be broken. Default: 78, as in the toplevel. */
  margin?: number;
}

/** Each is a box's indent, and the marks before, between and after its items. */
const BRACKETS = {
  tuple: [1, "(", ",", ")"],
  list: [1, "[", ";", "]"],
  array: [2, "[|", ";", "|]"],
  record: [1, "{", ";", "}"],
} as const;
const SUFFIXES: Partial<Record<Shape["kind"], string>> = { int32: "l", int64: "L", nativeint: "n" };
/** The toplevel shows these as `<abstr>`. Here they are a list after a word. */
const COLLECTIONS: Partial<Record<Shape["kind"], string>> = {
  hashtbl: "Hashtbl",
  map: "Map",
  set: "Set",
  queue: "Queue",
  stack: "Stack",
};
const MIN_MARGIN = 20;

/** Prints a value that `unpack` gave, as OCaml's toplevel would after reading the declarations. */
export function formatAs<S extends Schema>(
  value: Infer<S>,
  schema: S,
  options: FormatOptions = {},
): string {
  const { margin = 78, maxLength = MAX_LENGTH } = options;
  if (!(margin >= MIN_MARGIN)) throw new RangeError(`the margin is at least ${MIN_MARGIN}`);
  return new ToplevelPrinter(margin, maxLength).print([value, typeOf(schema)]);
}

class ToplevelPrinter extends Printer {
  private readonly boxes: Boxes;

  constructor(margin: number, maxLength: number) {
    super(maxLength);
    this.boxes = new Boxes((text) => this.output.add(text), margin);
  }

  /** `isArgument` says that it follows a constructor, where some values need brackets. */
  protected part(part: Part, isArgument = false): void {
    const { boxes } = this;
    const [plain, { shape, qualifier }] = part;
    const structure = structureOf(part);
    if (structure.form === "leaf") {
      const text = this.#leaf(plain, shape);
      return boxes.text(isArgument && /^(-|neg_|Bytes)/.test(text) ? `(${text})` : text);
    }
    if (structure.form === "wrapper") {
      const indent = shape.kind === "lazy" ? 2 : 1;
      return this.#applied(undefined, structure.name, indent, isArgument, () =>
        this.part(structure.content, true),
      );
    }
    if (this.isOpen(plain)) return boxes.text("<cycle>");
    if (structure.form === "constructor") return this.#constructed(part, structure, isArgument);
    const word = COLLECTIONS[shape.kind];
    if (word) this.#applied(undefined, word, 1, isArgument, () => this.#sequence(plain, structure));
    else this.#sequence(plain, structure, qualifier);
  }

  #constructed(
    [plain, { shape, qualifier }]: Part,
    { name, args }: Structure & { form: "constructor" },
    isArgument: boolean,
  ): void {
    const { boxes } = this;
    const [word, indent] = shape.kind === "polymorphic" ? [`\`${name}`, 2] : [qualifier + name, 1];
    if (args.length === 0) return boxes.text(word);
    this.#applied(plain, word, indent, isArgument, () => {
      if (args.length === 1) return this.part(args[0], true);
      boxes.text("(");
      this.#items(
        undefined,
        args.length,
        ",",
        (at) => this.part(args[at]),
        () => boxes.text(")"),
      );
    });
  }

  /** Prints a word and what it is applied to. */
  #applied(
    plain: unknown,
    word: string,
    indent: number,
    isArgument: boolean,
    print: () => void,
  ): void {
    const { boxes } = this;
    if (isArgument) {
      boxes.open(1);
      boxes.text("(");
    }
    boxes.open(indent);
    boxes.text(word);
    boxes.space();
    this.inside(plain, 1, print, () => {
      boxes.close();
      if (isArgument) this.#end(")");
    });
  }

  #sequence(plain: unknown, structure: Extract<Structure, { at: unknown }>, qualifier = ""): void {
    const { boxes } = this;
    const [indent, start, separator, end] = BRACKETS[structure.form];
    const isRecord = structure.form === "record";
    const print = (index: number): void => {
      if (!isRecord) return this.part(structure.at(index));
      boxes.open(1);
      boxes.text((index === 0 ? qualifier : "") + structure.names[index]);
      boxes.space();
      boxes.text("=");
      boxes.space();
      this.inside(
        undefined,
        1,
        () => this.part(structure.at(index)),
        () => boxes.close(),
      );
    };
    boxes.open(indent);
    boxes.text(start);
    const count = isRecord ? structure.names.length : structure.length;
    this.#items(plain, count, separator, print, () => this.#end(end));
  }

  #items(
    plain: unknown,
    count: number,
    separator: string,
    print: (index: number) => void,
    end: () => void,
  ): void {
    const each = (index: number): void => {
      if (index > 0) {
        this.boxes.text(separator);
        this.boxes.space();
      }
      print(index);
    };
    this.inside(plain, count, each, end);
  }

  #end(mark: string): void {
    this.boxes.text(mark);
    this.boxes.close();
  }

  #leaf(plain: unknown, shape: Shape): string {
    const room = Math.max(0, this.room);
    switch (shape.kind) {
      case "option":
        return "None";
      case "unit":
        return "()";
      case "float":
        return floatLiteral(plain as number);
      case "char":
        return charLiteral(plain as string);
      case "string":
        return stringLiteral(plain as string | Uint8Array, room);
      case "bytes":
        return `Bytes.of_string ${stringLiteral(plain as Uint8Array, room)}`;
      case "zarith":
        return formatBigint(plain as bigint);
      case "any":
        return `<untyped ${formatUpTo(plain as Value, room)}>`;
      case "custom":
        return /^(number|bigint)$/.test(typeof plain) ? String(plain) : "<abstr>";
      default:
        return `${String(plain)}${SUFFIXES[shape.kind] ?? ""}`;
    }
  }
}
