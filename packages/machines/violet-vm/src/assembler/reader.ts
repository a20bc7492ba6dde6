import { countOf, linesOf, type Diagnostics, type Range, type Source } from "@vm/asm";
import { Writer } from "@vm/binary";
import { RAM_SIZE, SOURCE_COUNT, type Operation, type VioletResponse } from "../model.js";
import { FORMS, operandKinds, type Opcode } from "../opcodes.js";
import type { AssembleOptions } from "./assemble.js";
import { FrameBuilder, type Block } from "./frame-builder.js";
import { requireAscii, splitLine, splitOperands, type Line, type Word } from "./lines.js";
import { Names, type Operand } from "./names.js";

/** A line that has a mnemonic. */
type Statement = Line & { mnemonic: Word };

const MAX_ID = 0xffffffff;
const MAX_FILE_SIZE = 360_000;
const CUT_FILE_SIZE = 30_000;
/** `midiplay` and `wavplay` name a music by a byte. */
const MAX_MUSIC = 256;
const FILE_DIRECTIVES = ["file", "filecut", "binary"];
const NAMING_DIRECTIVES = ["equ", "rmb", "srcdef", "file", "filecut", ".music"];
const KIND_NAMES: Record<string, string> = { r: "register", i: "integer", w: "@label" };

/** Reads the statements of one source. */
export class SourceReader {
  readonly #names: Names;
  readonly #frames: FrameBuilder[] = [];
  /** Each operation, which is complete only at the end. */
  readonly #operations: (() => Operation)[] = [];
  readonly #trailer: Block = new Writer();
  #form: VioletResponse["form"] = "frame";
  /** Where `fcb` puts its bytes, if not in the program. */
  #block: Block | undefined;

  /** Violet's directives, and with a dot ours, which let any response be written as source. */
  readonly #directives: Record<string, (statement: Statement) => void> = {
    equ: (line) =>
      this.#names.define(this.#nameOf(line), this.#wordOf(line, "a value").text, false),
    rmb: (line) => this.#allot(line, "ram", RAM_SIZE, this.#integers(line, RAM_SIZE)[0]),
    srcdef: (line) => this.#allot(line, "sources", SOURCE_COUNT, 1),
    fcb: (line) => this.#readBytes(line),
    fdb: (line) => this.#readAddresses(line),
    file: (line) => this.#readMusicFile(line, MAX_FILE_SIZE),
    filecut: (line) => this.#readMusicFile(line, CUT_FILE_SIZE),
    binary: (line) => this.#readBinary(line),
    ".frame": (line) => {
      const [id, transition] = this.#integers(line, MAX_ID, 0xff);
      this.#startFrame(id, transition, line.mnemonic);
    },
    ".music": (line) => (this.#block = this.#addMusic(line)),
    ".spare": () => (this.#block = this.#frame.spare),
    ".response": () => (this.#form = undefined),
    ".unmarked": () => (this.#form = "unmarked"),
    ".delay": (line) => {
      const [units] = this.#integers(line, 0xff);
      this.#addOperation(() => ({ type: "delay", units }));
    },
    ".leave": (line) => {
      const [id] = this.#integers(line, MAX_ID);
      this.#addOperation(() => ({ type: "leave", id }));
    },
    ".sources": (line) => {
      const block = (this.#block = new Writer());
      const [id] = this.#integers(line, MAX_ID);
      this.#addOperation(() => ({ type: "sources", id, values: block.finish() }));
    },
    ".operation": (line) => {
      const block = (this.#block = new Writer());
      const [code] = this.#integers(line, 0xfe);
      this.#addOperation(() => ({ type: "other", code, data: block.finish() }));
    },
    ".trailer": () => (this.#block = this.#trailer),
  };

  constructor(
    private readonly source: Source,
    private readonly diagnostics: Diagnostics,
    private readonly options: AssembleOptions,
  ) {
    this.#names = new Names(diagnostics);
  }

  read(): { response: VioletResponse; frames: FrameBuilder[]; end: Range } {
    const { source, diagnostics } = this;
    let end: Range | undefined;
    for (const { offset, length } of linesOf(source)) {
      const line = splitLine(source.text.slice(offset, offset + length), offset);
      if (!line) continue;
      if (!end) {
        diagnostics.recover(() => this.#readLine(line));
        if (line.mnemonic?.text.toLowerCase() === "end") end = line.mnemonic;
      } else if (line.name ?? line.mnemonic) {
        diagnostics.warning(line.name ?? line.mnemonic, 'all that follows "end" is ignored');
        break;
      }
    }
    if (!end) {
      end = { offset: source.text.trimEnd().length, length: 0 };
      diagnostics.error(end, 'the source must close with an indented "end"');
    }
    return { response: this.#finish(), frames: this.#frames, end };
  }

  #finish(): VioletResponse {
    if (this.#form === "frame" && this.#operations.length === 0) this.#startFrame(1, 1);
    const operations = this.#operations.map((finish) => finish());
    const trailer = this.#trailer.length > 0 ? this.#trailer.finish() : undefined;
    const isMore = this.#form === "frame" && (operations.length > 1 || trailer !== undefined);
    return { operations, trailer, form: isMore || this.options.response ? undefined : this.#form };
  }

  /** The frame that is being read. A source with no `.frame` has one all the same. */
  get #frame(): FrameBuilder {
    return this.#frames.at(-1) ?? this.#startFrame(1, 1);
  }

  #startFrame(ownId: number, ownTransition: number, at?: Word): FrameBuilder {
    const { id = ownId, transition = ownTransition } = this.options;
    if (id === 0)
      this.diagnostics.warning(at, "a rabbit takes id 0 for no frame, and never runs it");
    const scope = this.#frames.length === 0 ? undefined : `frame ${this.#frames.length + 1}`;
    const frame = new FrameBuilder(this.source, this.diagnostics, id, transition, scope);
    this.#frames.push(frame);
    this.#operations.push(() => frame.finish());
    this.#block = undefined;
    return frame;
  }

  #addOperation(finish: () => Operation): void {
    this.#operations.push(finish);
    if (this.#form === "frame") this.#form = undefined;
  }

  #readLine(line: Line): void {
    const { name, mnemonic, operands, earlyComment } = line;
    const keyword = mnemonic?.text.toLowerCase() ?? "";
    requireAscii(name, this.diagnostics);
    if (name?.text.startsWith("@")) this.#frame.label(name);
    else if (name && !NAMING_DIRECTIVES.includes(keyword)) this.#reportStrayName(name, keyword);
    requireAscii(mnemonic, this.diagnostics);
    if (earlyComment && (!mnemonic || FORMS.has(keyword))) {
      const reason = "Violet's assembler takes a comment only in column 0 or after operands";
      this.diagnostics.warning(earlyComment, reason);
    }
    if (!mnemonic || keyword === "end") return;
    if (!FILE_DIRECTIVES.includes(keyword)) requireAscii(operands, this.diagnostics);

    const forms = FORMS.get(keyword);
    if (forms) this.#readInstruction({ ...line, mnemonic }, forms);
    else if (Object.hasOwn(this.#directives, keyword))
      this.#directives[keyword]({ ...line, mnemonic });
    else this.diagnostics.unknown(mnemonic, "instruction", mnemonic.text, this.#keywords());
  }

  #keywords(): string[] {
    return [...FORMS.keys(), ...Object.keys(this.#directives), "end"];
  }

  #reportStrayName(name: Word, keyword: string): void {
    const keywords = this.#keywords();
    if (keywords.includes(name.text.toLowerCase()) && !keywords.includes(keyword)) {
      this.#fail(name, `"${name.text}" in column 0 is a name, and gives no code; indent it`);
    }
    this.diagnostics.warning(name, `"${name.text}" is ignored; a label starts with "@"`);
  }

  #readInstruction(line: Statement, forms: readonly Opcode[]): void {
    const frame = this.#program(line);
    const given = this.#operandsOf(line);
    const kinds = given.map((operand) => this.#names.kindOf(operand)).join("");
    const form = forms.find(({ mode }) => operandKinds(mode) === kinds);
    if (!form) {
      const shapes = forms.map(({ mode }) => describeKinds(operandKinds(mode))).join(" or ");
      const reason = `"${line.mnemonic.text}" takes ${shapes}, but has ${describeKinds(kinds)}`;
      this.#fail(line.operands ?? line.mnemonic, reason);
    }
    const operands = this.#each(given, (operand, index) => {
      if (kinds[index] === "r") return this.#names.register(operand);
      return kinds[index] === "i" ? this.#names.byte(operand) : 0;
    });
    if (kinds.endsWith("w")) frame.link(given[given.length - 1], operands, given.length - 1);
    frame.add({ op: form.mnemonic, mode: form.mode, operands }, line.mnemonic);
  }

  #readBytes(line: Statement): void {
    const data = Uint8Array.from(this.#each(this.#listOf(line), (byte) => this.#names.datum(byte)));
    if (this.#block) this.#block.bytes(data);
    else this.#frame.add({ data }, line.mnemonic);
  }

  #readAddresses(line: Statement): void {
    const frame = this.#program(line);
    const labels = this.#listOf(line);
    const addresses = labels.map(() => 0);
    for (const [index, label] of labels.entries()) frame.link(label, addresses, index);
    frame.add({ addresses }, line.mnemonic);
  }

  #allot(line: Statement, area: "ram" | "sources", size: number, count: number): void {
    const { allotted } = this.#frame;
    // `rmb` with no name leaves a gap.
    const name = area === "ram" ? line.name : this.#nameOf(line);
    if (name) this.#names.define(name, String(allotted[area]), true);
    if (name && area === "ram") this.#frame.nameRam(name.text, allotted.ram, count);
    allotted[area] += count;
    if (allotted[area] <= size) return;
    const room = area === "ram" ? `the RAM has ${size} bytes` : `there are ${size} sources`;
    this.#fail(line.mnemonic, `this needs ${allotted[area]}, but ${room}`);
  }

  #addMusic(line: Statement): Block {
    const { music } = this.#frame;
    const block = new Writer();
    if (line.name) this.#names.define(line.name, String(music.length), true);
    if (music.push(block) === MAX_MUSIC + 1) {
      this.diagnostics.warning(
        line.mnemonic,
        `a program can play only its first ${MAX_MUSIC} sounds`,
      );
    }
    return block;
  }

  #readMusicFile(line: Statement, limit: number): void {
    this.#nameOf(line);
    const block = this.#addMusic(line);
    const content = this.#readFile(line);
    if (limit === MAX_FILE_SIZE && content.length > limit) {
      const reason = `only the first ${limit} of the file's ${content.length} bytes are kept`;
      this.diagnostics.warning(line.operands, reason);
    }
    block.bytes(content.subarray(0, limit));
  }

  #readBinary(line: Statement): void {
    const frame = this.#program(line);
    const content = this.#readFile(line);
    const size = content.subarray(0, 4).reduce((value, byte) => value * 256 + byte, 0);
    if (4 + size > content.length) {
      const reason = "the file must start with a 4-byte length, and then hold that many bytes";
      this.#fail(line.operands, reason);
    }
    frame.addUncounted(content.slice(4, 4 + size), line.mnemonic);
  }

  #readFile(line: Statement): Uint8Array {
    const path = this.#wordOf(line, "a file's name");
    let reason = "no readFile option was given";
    try {
      if (this.options.readFile) return this.options.readFile(path.text);
    } catch (error) {
      reason = error instanceof Error ? error.message : String(error);
    }
    return this.#fail(path, `cannot read "${path.text}": ${reason}`);
  }

  #program({ mnemonic }: Statement): FrameBuilder {
    if (this.#block) this.#fail(mnemonic, 'only "fcb" can add to this block; code goes before it');
    return this.#frame;
  }

  #nameOf({ name, mnemonic }: Statement): Word {
    return name ?? this.#fail(mnemonic, `"${mnemonic.text}" needs a name in column 0`);
  }

  #wordOf({ mnemonic, operands }: Statement, what: string): Word {
    return operands ?? this.#fail(mnemonic, `"${mnemonic.text}" needs ${what}`);
  }

  #operandsOf(line: Statement): Operand[] {
    return splitOperands(line, this.diagnostics).map((word) => this.#names.substitute(word));
  }

  #listOf(line: Statement): Operand[] {
    if (!line.operands) this.diagnostics.warning(line.mnemonic, "there is nothing in this list");
    return this.#operandsOf(line);
  }

  /** Reads a statement's operands: one integer for each of `maxima`, and no larger. */
  #integers(line: Statement, ...maxima: number[]): number[] {
    const given = this.#operandsOf(line);
    if (given.length !== maxima.length) {
      const reason = `"${line.mnemonic.text}" takes ${countOf(maxima.length, "integer")}`;
      this.#fail(line.operands ?? line.mnemonic, reason);
    }
    return this.#each(given, (operand, index) => this.#names.integer(operand, 0, maxima[index]));
  }

  /** Reads every operand, so that one bad one does not hide the next. */
  #each(operands: Operand[], read: (operand: Operand, index: number) => number): number[] {
    return operands.map((operand, at) => this.diagnostics.recover(() => read(operand, at)) ?? 0);
  }

  #fail(range: Range | undefined, message: string): never {
    this.diagnostics.error(range, message);
    return this.diagnostics.abandon();
  }
}

function describeKinds(kinds: string): string {
  return Array.from(kinds, (kind) => KIND_NAMES[kind]).join(",") || "no operand";
}
