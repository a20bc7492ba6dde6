import { paddingFor } from "@vm/binary";
import type { SymbolicName } from "../model/index.js";
import { isSimpleName } from "../names.js";
import { HEADER_SIZE, type Header } from "./header.js";
import type { Input, Pointer } from "./input.js";

/** Where `pidPackage` is in a class header. */
const PACKAGE_OFFSET = 2;

/** Looks up names by their indexes, reading only the bytes of each. */
export class Directory {
  readonly #input: Input;
  /** Where each table of the symbolic data section starts. */
  readonly #starts: Record<"externals" | "packages" | "classes" | "fields" | "methods", number>;
  readonly #packages = new Map<number, string>();
  readonly #classes = new Map<number, string>();
  readonly #members = {
    fields: new Map<number, SymbolicName>(),
    methods: new Map<number, SymbolicName>(),
  };

  constructor(
    input: Input,
    readonly header: Header,
  ) {
    this.#input = input;
    input.fork(HEADER_SIZE).checkCount(header.internalClassCount, 4, "header.classes");
    const cursor = input.fork(0).follow(header.symbolicData);
    const take = (name: string, count: number, size: number): number =>
      cursor.take(cursor.checkCount(count, size, `symbols.${name}`) * size);
    const externals = take("externalPackages", header.classCount - header.internalClassCount, 2);
    cursor.take(paddingFor(cursor.offset, 4), "symbols.padding");
    this.#starts = {
      externals,
      packages: take("packages", header.packageCount, 4),
      classes: take("classes", header.classCount, 4),
      fields: take("fields", header.fieldCount, 8),
      methods: take("methods", header.methodCount, 8),
    };
  }

  /** The offset of an internal class's header. */
  classArea(index: number): Pointer {
    return this.#input.fork(HEADER_SIZE + 4 * index).fileOffset(`header.classes[${index}]`);
  }

  /** With slashes, as in the name of a class. */
  packageName(index: number): string {
    const known = this.#packages.get(index);
    if (known !== undefined) return known;
    const input = this.#entry("packages", index, 4);
    const text = this.stringAt(input, input.fileOffset("name"));
    if (text !== "" && !text.split(".").every(isSimpleName)) refuseName(input, "package", text);
    const name = text.replaceAll(".", "/");
    this.#packages.set(index, name);
    return name;
  }

  className(index: number): string {
    const known = this.#classes.get(index);
    if (known !== undefined) return known;
    const input = this.#entry("classes", index, 4);
    const simpleName = this.stringAt(input, input.fileOffset("name"));
    if (!isSimpleName(simpleName)) refuseName(input, "class", simpleName);
    const packageName = this.packageName(this.#packageOf(index));
    input.charge(packageName.length);
    const name = packageName ? `${packageName}/${simpleName}` : simpleName;
    this.#classes.set(index, name);
    return name;
  }

  member(table: "fields" | "methods", index: number): SymbolicName {
    const known = this.#members[table].get(index);
    if (known) return known;
    const input = this.#entry(table, index, 8);
    const name = this.stringAt(input, input.fileOffset("name"));
    input.follow(input.fileOffset("descriptor"));
    const descriptor = table === "fields" ? this.readDescriptor(input) : this.readMethodType(input);
    const member = { name, descriptor };
    this.#members[table].set(index, member);
    return member;
  }

  stringAt(from: Input, pointer: Pointer): string {
    const text = from
      .fork(0, ...from.path)
      .follow(pointer)
      .string();
    from.charge(text.length);
    return text;
  }

  /** Reads a VMCINDEX. */
  readClass(input: Input, name?: string): string {
    return this.className(input.index(2, this.header.classCount, name));
  }

  /** Reads a VMDescriptor. */
  readDescriptor(input: Input, allowsVoid = false): string {
    return input.descriptor(() => this.readClass(input, "class"), allowsVoid);
  }

  /** Reads a VMMethodDescriptor, and tells `onPart` each VMDescriptor in it. */
  readMethodType(input: Input, onPart?: (offset: number, descriptor: string) => void): string {
    const readPart = (allowsVoid: boolean): string => {
      const { offset } = input;
      const descriptor = this.readDescriptor(input, allowsVoid);
      onPart?.(offset, descriptor);
      return descriptor;
    };
    const count = input.u16("count");
    const parameters = input.list("parameters", count, 1, () => readPart(false));
    const result = input.field("result", () => readPart(true));
    return `(${parameters.join("")})${result}`;
  }

  #entry(table: "packages" | "classes" | "fields" | "methods", index: number, size: number): Input {
    return this.#input.fork(this.#starts[table] + size * index, "symbols", table, index);
  }

  #packageOf(index: number): number {
    const { internalClassCount, packageCount } = this.header;
    const external = index - internalClassCount;
    if (external >= 0) {
      const input = this.#input.fork(this.#starts.externals + 2 * external);
      return input.index(2, packageCount, `symbols.externalPackages[${external}]`);
    }
    const input = this.#input.fork(0).follow(this.classArea(index));
    input.path.push("classes", index, "header");
    input.take(PACKAGE_OFFSET);
    return input.index(2, packageCount, "package");
  }
}

function refuseName(input: Input, kind: string, text: string): never {
  const reason = `expected the name of a ${kind}, found ${JSON.stringify(text.slice(0, 80))}`;
  input.fail("invalid", reason, input.offset - 4, "name");
}
