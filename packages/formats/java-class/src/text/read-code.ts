import type { Diagnostics, Range } from "@vm/asm";
import { EncodeError, paddingFor } from "@vm/binary";
import { BY_NAME, SWITCH_ALIGNMENT, type Opcode } from "../code/opcodes.js";
import type { Attribute, AttributeOf, Instruction, Member } from "../model/index.js";
import type { ConstantPoolBuilder } from "../pool/builder.js";
import { findAttribute } from "../queries.js";
import type { Reading } from "./forms.js";
import { handler, needsWide, OPERANDS } from "./instructions.js";
import type { Line, Word } from "./line.js";
import { partOf } from "./names.js";
import { u16, u32 } from "./numbers.js";
import type { Places } from "./places.js";
import { AttributeReader } from "./read-attributes.js";
import type { Statement } from "./statements.js";
import { isCase, isDefault, readSwitch } from "./switches.js";

/** A method's code, and what its source says of it. */
export interface StatedCode {
  method: Member;
  code: AttributeOf<"Code">;
  /** The line of its method. */
  range: Range;
  stated: Stated;
  /** The offset of each label. */
  labels: Map<string, number>;
  /** The labels at or past the end of the code that stand where an instruction is meant. */
  strays: Range[];
}

interface Stated {
  stack?: number;
  locals?: number;
  checksum?: number;
  /** Whether the code, its limits and its frames are to be written just as they are. */
  isUnchecked?: boolean;
}

/** What the code of every method of a class shares. */
export interface ClassContext {
  diagnostics: Diagnostics;
  reading: Reading;
  places: Places;
  pool: ConstantPoolBuilder;
}

const LABEL = /^([\p{L}_$][\p{L}\p{N}_$]*)(?:\+(\d{1,6}))?$/u;
const LIMITS = ["stack", "locals"] as const;
const LIMIT_FIELDS = { stack: "maxStack", locals: "maxLocals" };
const TARGET_SIZE = 4;

/** Reads the lines of one method's code. Each `pc` that it gives is the instruction's offset. */
export class CodeReader {
  readonly #context: ClassContext;
  readonly #result: StatedCode;
  readonly #instructions: Instruction[] = [];
  /** The label of each branch. Until all labels are known, a target is a position in this list. */
  readonly #targets: { line: Line; word: Word }[] = [];
  /** The directives, each with the offset of the instruction after it. They are read last. */
  readonly #directives: { statement: Statement; pc: number }[] = [];
  readonly #scope: string;
  #length = 0;

  constructor(context: ClassContext, method: Member, range: Range) {
    this.#context = context;
    this.#scope = method.name + method.descriptor;
    const code: AttributeOf<"Code"> = {
      kind: "Code",
      maxStack: 0,
      maxLocals: 0,
      code: this.#instructions,
      exceptionTable: [],
      attributes: [],
    };
    context.places.note(code, range);
    this.#result = { method, code, range, stated: {}, labels: new Map(), strays: [] };
  }

  /** Reads what follows `.code`. */
  readHead(line: Line): void {
    const { stated, code } = this.#result;
    while (line.remaining > 0) {
      const key = line.keyword("setting", [...LIMITS, "checksum", "unchecked", "long"]);
      if (key === "long") code.longHeader = true;
      else if (key === "unchecked") stated.isUnchecked = true;
      else if (key === "checksum") stated.checksum = u32.read(line, this.#context.reading);
      else this.#readLimit(line, key);
    }
  }

  #readLimit(line: Line, limit: keyof typeof LIMIT_FIELDS): void {
    const { reading, places } = this.#context;
    if (this.#result.stated[limit] !== undefined)
      line.fail(line.last, "this limit is stated twice");
    this.#result.stated[limit] = u16.read(line, reading);
    places.noteField(this.#result.code, LIMIT_FIELDS[limit], line.last);
  }

  read(statements: Statement[]): StatedCode {
    const branching: Reading = {
      ...this.#context.reading,
      label: (line) => this.#targets.push({ line, word: line.next("a label") }) - 1,
    };
    for (let at = 0; at < statements.length; at++) {
      const statement = statements[at];
      const { line } = statement;
      while (line.peek().endsWith(":")) this.#define(line, line.next("a label"));
      if (line.remaining === 0) continue;
      if (line.peek().startsWith(".")) {
        this.#directives.push({ statement, pc: this.#length });
        continue;
      }
      const rows = casesAfter(statements, at);
      at += rows.length;
      // A wrong instruction takes up room too, so that the labels around it stay apart.
      this.#length += line.diagnostics.recover(() => this.#add(line, rows, branching)) ?? 1;
    }
    this.#resolveBranches();
    this.#readDirectives();
    const { code, stated, range } = this.#result;
    code.decodedLength = this.#length;
    if (stated.isUnchecked && (stated.stack === undefined || stated.locals === undefined)) {
      this.#context.diagnostics.error(range, "unchecked code must state its stack and its locals");
    }
    return this.#result;
  }

  #define({ diagnostics }: Line, word: Word): void {
    const name = partOf(word, 0, word.length - 1);
    const { labels } = this.#result;
    if (LABEL.exec(name.text)?.[1] !== name.text) {
      diagnostics.error(word, "a label has letters, digits, _ and $, and starts with no digit");
    } else if (labels.has(name.text)) {
      diagnostics.error(name, `the label "${name.text}" is defined twice`);
    } else {
      labels.set(name.text, this.#length);
      diagnostics.symbols?.define(name, name.text, "label", this.#scope);
    }
  }

  /** Reads an instruction, and returns its size. */
  #add(line: Line, rows: Line[], reading: Reading): number {
    const { offset } = line.words[line.words.length - line.remaining];
    const range = { offset, length: line.range.offset + line.range.length - offset };
    const wide = line.accept("wide");
    // Sources for Jasmin often use the old name of invokespecial.
    const text = line.peek() === "invokenonvirtual" ? "invokespecial" : line.peek();
    const word = line.next("an instruction");
    const opcode = BY_NAME.get(text) ?? line.unknown(word, "instruction", BY_NAME.keys());
    const { op, form } = opcode;
    if (wide && form !== "local" && form !== "increment")
      line.fail(word, `${op} cannot follow wide`);
    const operands =
      form === "table" || form === "lookup"
        ? readSwitch(op as "tableswitch", line, rows, reading)
        : OPERANDS[form].read(line, reading);
    line.end();
    const instruction = { pc: this.#length, op, ...operands, ...(wide && { wide }) } as Instruction;
    this.#instructions.push(this.#context.places.note(instruction, range));
    try {
      return this.#sizeOf(instruction, opcode);
    } catch (error) {
      if (error instanceof EncodeError) line.fail(range, error.reason);
      throw error;
    }
  }

  #sizeOf(instruction: Instruction, { size }: Opcode): number {
    const aligned = size + paddingFor(this.#length + 1, SWITCH_ALIGNMENT);
    switch (instruction.op) {
      case "ldc":
        return this.#context.pool.add(instruction.constant) > 0xff ? size + 1 : size;
      case "tableswitch":
        return aligned + TARGET_SIZE * instruction.targets.length;
      case "lookupswitch":
        return aligned + 2 * TARGET_SIZE * instruction.cases.length;
      default:
        return "local" in instruction && (instruction.wide || needsWide(instruction))
          ? 2 * size
          : size;
    }
  }

  #offsetOf(line: Line, word: Word): number {
    const match = word.isQuoted ? null : LABEL.exec(word.text);
    if (!match) return line.expected("a label", word);
    const [, name, distance = "0"] = match;
    const { labels } = this.#result;
    const place = partOf(word, 0, name.length);
    line.diagnostics.symbols?.use(place, name, this.#scope, "label");
    return (labels.get(name) ?? line.unknown(place, "label", labels.keys())) + Number(distance);
  }

  #resolveBranches(): void {
    const offsets = this.#targets.map(({ line, word }) =>
      line.diagnostics.recover(() => {
        const offset = this.#offsetOf(line, word);
        if (word.text.includes("+")) line.expected("a label alone", word);
        return offset < this.#length
          ? offset
          : line.fail(word, "no instruction follows this label");
      }),
    );
    const resolve = (position: number): number => offsets[position] ?? 0;
    for (const each of this.#instructions) {
      if ("target" in each) each.target = resolve(each.target);
      if ("default" in each) each.default = resolve(each.default);
      if ("targets" in each) each.targets = each.targets.map(resolve);
      if ("cases" in each) for (const row of each.cases) row.target = resolve(row.target);
    }
  }

  #readDirectives(): void {
    const { places } = this.#context;
    const { code, strays } = this.#result;
    let next = 0;
    const reading: Reading = {
      ...this.#context.reading,
      label: (line, isEnd) => {
        const offset = this.#offsetOf(line, line.next("a label"));
        if (offset >= this.#length + Number(isEnd)) strays.push(line.last);
        return offset;
      },
      here: (line) =>
        next < this.#length ? next : line.fail(line.range, "no instruction follows this line"),
    };
    const tables = new AttributeReader("code", reading, places);
    const inline = new AttributeReader("code", reading, places);

    for (const { statement, pc } of this.#directives) {
      const { line } = statement;
      next = pc;
      line.diagnostics.recover(() => {
        if (line.accept(".limit")) {
          this.#readLimit(line, line.keyword("limit", LIMITS));
        } else if (line.accept(".catch")) {
          code.exceptionTable.push(places.note(handler.read(line, reading), line.range));
        } else {
          const hasPlace = line.peek(line.remaining - 2) === "at";
          const isInline = !hasPlace && (line.peek() === ".line" || line.peek() === ".frame");
          (isInline ? inline : tables).read(statement);
        }
        line.end();
      });
    }
    code.attributes = withInlineRows(tables.attributes, inline.attributes);
  }
}

/** The lines of a switch's cases, up to its default. None for any other instruction. */
function casesAfter(statements: Statement[], start: number): Line[] {
  const op = statements[start].line.peek();
  const rows: Line[] = [];
  if (op !== "tableswitch" && op !== "lookupswitch") return rows;
  for (let at = start + 1; at < statements.length && isCase(statements[at].line, op); at++) {
    rows.push(statements[at].line);
    if (isDefault(statements[at].line)) break;
  }
  return rows;
}

/** Rows among the instructions go to the first table of their kind, or to one where javac has it. */
function withInlineRows(attributes: Attribute[], inline: Attribute[]): Attribute[] {
  for (const rows of inline) {
    if (rows.kind === "LineNumberTable") {
      const table = findAttribute({ attributes }, rows.kind);
      if (table) table.lines = rows.lines.concat(table.lines);
      else attributes.unshift(rows);
    } else if (rows.kind === "StackMapTable") {
      const table = findAttribute({ attributes }, rows.kind);
      if (table) table.frames = rows.frames.concat(table.frames);
      else attributes.push(rows);
    }
  }
  return attributes;
}
