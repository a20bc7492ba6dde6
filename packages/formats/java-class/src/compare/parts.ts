import { DecodeError, toHex, type BytesLike, type FilePart, type PartLine } from "@vm/binary";
import { decode, type DecodeOptions } from "../decode.js";
import { flagNames, type FlagOwner } from "../flags.js";
import { maxListingLength } from "../limits.js";
import type { Attribute, AttributeOf, ClassFile, Constant, Member } from "../model/index.js";
import { findAttribute } from "../queries.js";
import { constantsNamedBy, isOpaque } from "../rewrite/new-pool.js";
import { isDebugging } from "../rewrite/strip.js";
import { listCode, type CodeContext } from "./code.js";
import { formatExactly, formatFields, formatMember, formatValue, formatWord } from "./values.js";

/** The lists whose order a compiler takes from its pool, or from nothing. */
const UNORDERED = ["InnerClasses", "NestMembers", "ModulePackages"];

/**
 * A class's header, fields and methods as lines that say nothing of the pool's order, of offsets or
 * of how wide an instruction is. The `diff` of `@vm/catalog` compares two such lists.
 */
export function listParts(bytes: BytesLike, options: DecodeOptions = {}): FilePart[] {
  const file = decode(bytes, { ...options, instructions: true });
  const lister = new Lister(file, maxListingLength(bytes.byteLength));
  return [
    lister.header(),
    // Reflection gives a class's fields in the file's order, but not its methods.
    ...file.fields.map((field) => ({ ...lister.member("field", field), isOrdered: true })),
    ...file.methods.map((method) => lister.member("method", method)),
  ];
}

class Lister implements CodeContext {
  #lines: PartLine[] = [];
  #length = 0;
  readonly #bootstraps: AttributeOf<"BootstrapMethods"> | undefined;

  constructor(
    readonly file: ClassFile,
    readonly maxLength: number,
  ) {
    this.#bootstraps = findAttribute(file, "BootstrapMethods");
  }

  header(): FilePart {
    const { file } = this;
    this.#start("class", file.accessFlags);
    this.add({ text: `name ${formatWord(file.name)}` });
    this.add({ text: `version ${file.majorVersion}.${file.minorVersion}` });
    this.add({ text: `extends ${formatValue(file.superclass)}` });
    for (const name of file.interfaces) this.add({ text: `implements ${formatWord(name)}` });
    if (file.interfaceGaps) this.add({ text: `interfaceGaps ${formatValue(file.interfaceGaps)}` });
    // Each bootstrap method is listed where it is used.
    this.attributes(file.attributes.filter((attribute) => attribute !== this.#bootstraps));
    if (file.trailing) this.add({ text: `trailing ${toHex(file.trailing)}` });
    return { name: "class", lines: this.#lines };
  }

  member(owner: FlagOwner, member: Member): FilePart {
    const name = `${owner} ${formatMember(member)}`;
    this.#spend(name);
    this.#start(owner, member.accessFlags);
    this.attributes(member.attributes);
    return { name, lines: this.#lines };
  }

  add(line: PartLine): void {
    this.#spend(line.text);
    this.#lines.push(line);
  }

  attributes(attributes: Attribute[], prefix = ""): void {
    const nameOf = (each: Attribute): string => (each.kind === "raw" ? each.name : each.kind);
    const sorted = [...attributes].sort((a, b) => compareTexts(nameOf(a), nameOf(b)));
    for (const attribute of sorted) this.#attribute(attribute, prefix);
  }

  /** Adds a line that ends with a constant, and then a line for each part of a dynamic one. */
  constant(start: string, constant: Constant, line?: Omit<PartLine, "text">): void {
    // Bootstrap methods are numbered as they are met, so their order in the file does not show.
    const numbers = new Map<number, number>();
    const format = (each: Constant): string => {
      if (!("bootstrap" in each)) return formatExactly(each);
      const bootstrap = numbers.get(each.bootstrap) ?? numbers.size;
      numbers.set(each.bootstrap, bootstrap);
      return formatExactly({ ...each, bootstrap });
    };
    this.add({ ...line, text: `${start} ${format(constant)}` });
    for (const [index, number] of numbers) {
      const method = this.#bootstraps?.methods.at(index);
      this.add({ text: `  #${number} by ${method ? format(method.handle) : `missing ${index}`}` });
      for (const each of method?.arguments ?? []) this.add({ text: `    with ${format(each)}` });
    }
  }

  #start(owner: FlagOwner, accessFlags: number): void {
    this.#lines = [{ text: `flags ${flagNames(accessFlags, owner).join(" ") || "none"}` }];
  }

  #attribute(attribute: Attribute, prefix: string): void {
    const mark = isDebugging(attribute) ? { isDebugging: true } : {};
    switch (attribute.kind) {
      case "Code":
        return listCode(attribute, this);
      case "ConstantValue":
        return this.constant(attribute.kind, attribute.constant);
      case "Record":
        for (const component of attribute.components) {
          this.add({ text: `Record component ${formatMember(component)}` });
          this.attributes(component.attributes, "  ");
        }
        return this.add({ text: "Record" });
      case "raw":
        this.add({
          ...mark,
          text: `${prefix}raw ${formatWord(attribute.name)} ${toHex(attribute.data)}`,
        });
        if (!isOpaque(attribute)) return;
        // The same bytes mean something else if an index among them names another constant.
        for (const [index, constant] of constantsNamedBy(attribute, this.file.constantPool)) {
          this.constant(`  may name ${index}: ${constant.kind}`, constant, mark);
        }
        return;
    }
    const { kind, ...fields } = attribute;
    const entries = Object.entries<unknown>(fields);
    const texts = entries.flatMap(([name, value]) => {
      const label = entries.length > 1 ? `${name} ` : "";
      return (Array.isArray(value) ? value : [value]).map((item) => label + this.format(item));
    });
    if (UNORDERED.includes(kind)) texts.sort();
    if (texts.length === 0) this.add({ ...mark, text: prefix + kind });
    for (const text of texts) this.add({ ...mark, text: `${prefix}${kind} ${text}` });
  }

  format(value: unknown): string {
    const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
    const spend = (text: string): void => this.#spend(text);
    return isRecord ? formatFields(value, spend) : formatValue(value, spend);
  }

  #spend(text: string): void {
    this.#length += text.length;
    if (this.#length <= this.maxLength) return;
    throw new DecodeError("limit", 0, "", `the listing passes ${this.maxLength} characters`);
  }
}

function compareTexts(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
