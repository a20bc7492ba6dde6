import { bisect, DecodeError, isModel, type BytesLike } from "@vm/binary";
import { decode, type DecodeOptions } from "../decode.js";
import { encode } from "../encode.js";
import { quote } from "../format.js";
import { MAX_DEPTH, maxListingLength } from "../limits.js";
import type { Attribute, ClassFile, Code, Instruction, Member } from "../model/index.js";
import { findAttribute } from "../queries.js";
import { checksumOf } from "./checksum.js";
import { bootstrapName } from "./constants.js";
import { BY_KIND, rawAttribute } from "./directives.js";
import { FLAGS, printFlags } from "./flags.js";
import { hex, join, orNull, type Printing } from "./forms.js";
import { handler, printInstruction } from "./instructions.js";
import { className, fieldDescriptor, memberName, methodDescriptor } from "./names.js";
import { bits32 } from "./numbers.js";
import { printPool } from "./pool.js";
import { printSwitch } from "./switches.js";
import { SYNTAX_VERSION } from "./version.js";

const POOL_COMMENT =
  "; These lines only keep the order of the pool. Edit a constant above, where it is used.";
const END_LABEL = "Lend";

/**
 * A class as text that `assemble` turns into the same bytes. Bytes are read as `decode` reads them
 * with the options, and a model is taken as `encode` writes it.
 */
export function disassembleExact(
  source: ClassFile | BytesLike,
  options: DecodeOptions = {},
): string {
  if (isModel(source, "methods")) {
    return disassembleExact(encode(source), { maxDepth: MAX_DEPTH, warnings: [] });
  }
  const file = decode(source, { ...options, instructions: true });
  return new ClassPrinter(file, maxListingLength(source.byteLength)).print();
}

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

class ClassPrinter implements Printing {
  isInline = false;
  readonly bootstrapCount: number;
  /** Outside a method's code there are no labels, and an offset is a number. */
  label: Printing["label"] = String;
  readonly #file: ClassFile;
  readonly #maxLength: number;
  #spent = 0;
  #bootstrapsNamed = 0;

  constructor(file: ClassFile, maxLength: number) {
    this.#file = file;
    this.#maxLength = maxLength;
    this.bootstrapCount = findAttribute(file, "BootstrapMethods")?.methods.length ?? 0;
  }

  spend(text: string): string {
    this.#spent += text.length;
    if (this.#spent <= this.#maxLength) return text;
    throw new DecodeError("limit", 0, "", `the listing passes ${this.#maxLength} characters`);
  }

  print(): string {
    const file = this.#file;
    const classOrNone = orNull(className);
    const interfaces: (string | null)[] = [...file.interfaces];
    for (const position of file.interfaceGaps ?? []) interfaces.splice(position, 0, null);
    const header = [
      `.syntax ${SYNTAX_VERSION}`,
      `.version ${file.majorVersion} ${file.minorVersion}`,
      join(".class", printFlags(FLAGS.class, file.accessFlags), className.print(file.name, this)),
      `.super ${classOrNone.print(file.superclass, this)}`,
      ...interfaces.map((name) => `.implements ${classOrNone.print(name, this)}`),
    ];
    const paragraphs = [
      header,
      file.fields.flatMap((field) => this.#member("field", field)),
      ...file.methods.map((method) => this.#member("method", method)),
      this.#attributes(file.attributes),
      file.trailing ? [`.trailing ${hex.print(file.trailing, this)}`] : [],
      [POOL_COMMENT, ...printPool(file.constantPool, this)],
    ];
    return paragraphs
      .flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : []))
      .join("\n");
  }

  #member(owner: "field" | "method", member: Member): string[] {
    const descriptor = owner === "field" ? fieldDescriptor : methodDescriptor;
    const head = join(
      `.${owner}`,
      printFlags(FLAGS[owner], member.accessFlags),
      memberName.print(member.name, this),
      descriptor.print(member.descriptor, this),
    );
    if (owner === "field" && member.attributes.length === 0) return [head];
    return [head, ...indent(this.#attributes(member.attributes, member)), `.end ${owner}`];
  }

  #attributes(attributes: Attribute[], member?: Member): string[] {
    const seen = new Set<string>();
    return attributes.flatMap((attribute) => {
      if (attribute.kind === "Code") return this.#code(member as Member, attribute);
      const isRepeat = seen.has(attribute.kind);
      seen.add(attribute.kind);
      return this.#attribute(attribute, isRepeat);
    });
  }

  #attribute(attribute: Attribute, isRepeat: boolean): string[] {
    if (attribute.kind === "raw") {
      const comment = attribute.damage ? `; ${quote(attribute.damage.reason).slice(1, -1)}` : "";
      return [join(".raw", rawAttribute.print(attribute, this), comment)];
    }
    const directives = BY_KIND.get(attribute.kind) ?? [];
    const lines = directives.flatMap(({ name, form, list }) => {
      if (list === undefined) return join(name, form.print(attribute, this));
      const rows = (attribute as unknown as Record<string, unknown[]>)[list];
      return rows.flatMap((row) => {
        const ownName = name === ".bootstrap" ? bootstrapName(this.#bootstrapsNamed++) : "";
        const line = join(name, ownName, form.print(row, this));
        const inner = name === ".component" ? (row as Member).attributes : [];
        if (inner.length === 0) return line;
        return [line, ...indent(this.#attributes(inner)), ".end component"];
      });
    });
    // Rows join the table of their kind that is there, so a second or an empty one is announced.
    const isAnnounced = directives[0].list !== undefined && (isRepeat || lines.length === 0);
    return isAnnounced ? [`.attribute ${attribute.kind}`, ...lines] : lines;
  }

  #code(method: Member, code: Code): string[] {
    const instructions = code.code as Instruction[];
    const offsets = instructions.map(({ pc }) => pc as number);
    const labels = new Set<string>();
    this.label = (pc, isEnd) => {
      const [name, distance] = locate(offsets, code.decodedLength, pc, isEnd);
      labels.add(name);
      return distance > 0 ? `${name}+${distance}` : name;
    };

    const { before, after } = this.#codeAttributes(code.attributes, new Set(offsets));
    const handlers = code.exceptionTable.map((entry) => `.catch ${handler.print(entry, this)}`);
    const texts = instructions.map((instruction) =>
      instruction.op === "tableswitch" || instruction.op === "lookupswitch"
        ? printSwitch(instruction, this)
        : [printInstruction(instruction, this)],
    );

    const checksum = bits32.print(checksumOf(this.#file, method, code), this);
    const limits = `stack ${code.maxStack} locals ${code.maxLocals}`;
    const lines = [join(".code", limits, `checksum ${checksum}`, code.longHeader ? "long" : "")];
    offsets.forEach((pc, index) => {
      if (labels.has(`L${pc}`)) lines.push(`L${pc}:`);
      for (const line of before.get(pc) ?? []) lines.push(`  ${line}`);
      for (const line of texts[index]) lines.push(`  ${line}`);
    });
    this.label = String;
    if (labels.has(END_LABEL)) lines.push(`${END_LABEL}:`);
    return lines.concat(indent(handlers), indent(after), ".end code");
  }

  /** Line numbers and frames stand before their instructions, where that keeps their order. */
  #codeAttributes(
    attributes: Attribute[],
    starts: Set<number>,
  ): { before: Map<number, string[]>; after: string[] } {
    const before = new Map<number, string[]>();
    const seen = new Set<string>();
    const after = attributes.flatMap((attribute, position) => {
      const { kind } = attribute;
      const isRepeat = seen.has(kind);
      seen.add(kind);
      const rows =
        kind === "LineNumberTable"
          ? attribute.lines
          : kind === "StackMapTable"
            ? attribute.frames
            : [];
      const isInOrder = rows.every(({ pc }, at) => starts.has(pc) && pc >= (rows[at - 1]?.pc ?? 0));
      if (isRepeat || rows.length === 0 || !isInOrder) return this.#attribute(attribute, isRepeat);

      this.isInline = true;
      this.#attribute(attribute, false).forEach((line, at) => {
        const lines = before.get(rows[at].pc) ?? [];
        lines.push(line);
        before.set(rows[at].pc, lines);
      });
      this.isInline = false;
      const isOnly = attributes.every((other) => other === attribute || other.kind !== kind);
      const usualPosition = kind === "LineNumberTable" ? 0 : attributes.length - 1;
      return isOnly && position === usualPosition ? [] : `.attribute ${kind}`;
    });
    return { before, after };
  }
}

/** The label at or before an offset, and how far past it that is. `length` is known if one passes it. */
function locate(
  offsets: number[],
  length: number | undefined,
  pc: number,
  isEnd: boolean,
): [name: string, distance: number] {
  if (length !== undefined && pc >= length) return [END_LABEL, pc - length];
  if (length === undefined && isEnd && pc > (offsets.at(-1) ?? -1)) return [END_LABEL, 0];
  const start = offsets[bisect(offsets.length, (index) => offsets[index] <= pc)] as
    number | undefined;
  return start === undefined ? [END_LABEL, pc] : [`L${start}`, pc - start];
}
