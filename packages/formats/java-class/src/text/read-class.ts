import type { Diagnostics, Range, Source } from "@vm/asm";
import { EncodeError } from "@vm/binary";
import { AccessFlags } from "../flags.js";
import type { Attribute, ClassFile, Member, NumberConstant } from "../model/index.js";
import { ConstantPoolBuilder } from "../pool/builder.js";
import { FIRST_MAJOR } from "../version.js";
import { Bootstraps } from "./bootstraps.js";
import { FLAGS, readFlags } from "./flags.js";
import { hex, orNull, type Reading } from "./forms.js";
import { splitLines, type Line, type Word } from "./line.js";
import { className, fieldDescriptor, memberName, methodDescriptor, partOf } from "./names.js";
import { declaredClassName, quotedText } from "./names.js";
import { integer, numberOfKind, u16, u32 } from "./numbers.js";
import { Places } from "./places.js";
import { readEntry } from "./pool.js";
import { AttributeReader, belongsTo } from "./read-attributes.js";
import { CodeReader, type ClassContext, type StatedCode } from "./read-code.js";
import { nest, type Statement } from "./statements.js";
import { SYNTAX_VERSION, versionFor } from "./version.js";

/** A class as its source states it, before any limits or frames are computed. */
export interface StatedClass {
  file: ClassFile;
  codes: StatedCode[];
  places: Places;
  /** Whether the source states the constant pool, as exact text does. */
  hasPool: boolean;
  /** Whether the source states its syntax, as exact text does. */
  hasSyntax: boolean;
}

const OBJECT = "java/lang/Object";
const ONCE = [".syntax", ".version", ".class", ".super", ".trailing"];
const classOrNone = orNull(className);
const majorVersion = integer(FIRST_MAJOR, 0xffff);

/** The kind of constant that a field of each type holds. */
const NUMBER_KINDS: Partial<Record<string, NumberConstant["kind"]>> = {
  ...{ Z: "Integer", B: "Integer", C: "Integer", S: "Integer", I: "Integer" },
  ...{ J: "Long", F: "Float", D: "Double" },
};

/** Reads a source, and notes each of its errors. */
export function readClass(source: Source, diagnostics: Diagnostics): StatedClass {
  return new ClassReader(nest(splitLines(source, diagnostics), source), diagnostics).read();
}

class ClassReader {
  readonly #statements: Statement[];
  readonly #diagnostics: Diagnostics;
  readonly #bootstraps: Bootstraps;
  readonly #context: ClassContext;
  readonly #codes: StatedCode[] = [];
  /** The directives that a class has once, and that have been read. */
  readonly #seen = new Set<string>();
  readonly #file: ClassFile = {
    majorVersion: 0,
    minorVersion: 0,
    accessFlags: 0,
    name: "",
    superclass: OBJECT,
    interfaces: [],
    fields: [],
    methods: [],
    attributes: [],
    constantPool: [],
  };

  constructor(statements: Statement[], diagnostics: Diagnostics) {
    this.#statements = statements;
    this.#diagnostics = diagnostics;
    this.#bootstraps = new Bootstraps(statements);
    const bootstraps = this.#bootstraps;
    const reading: Reading = {
      className: "",
      depth: 0,
      // Some compilers put a type annotation that has an offset outside the code.
      label: (line) => u32.read(line, reading),
      here: (line) => line.fail(line.range, "this belongs among instructions"),
      bootstrap(line) {
        return bootstraps.read(line, this);
      },
    };
    this.#context = { diagnostics, reading, places: new Places(), pool: new ConstantPoolBuilder() };
  }

  read(): StatedClass {
    const file = this.#file;
    const { reading, places } = this.#context;
    const rest = this.#statements.filter(({ line }) => !this.#readsHeader(line));
    if (!this.#seen.has(".class")) {
      const first = this.#statements.at(0)?.line.range ?? { offset: 0, length: 0 };
      this.#diagnostics.error(first, "the source needs a line such as: .class public Hello");
    }
    const hasPool = file.constantPool.length > 0;
    this.#openPool();

    const attributes = new AttributeReader("class", reading, places);
    for (const statement of rest) {
      this.#diagnostics.recover(() => {
        if (statement.line.accept(".field")) this.#readField(statement);
        else if (statement.line.accept(".method")) this.#readMethod(statement);
        else attributes.read(statement);
      });
    }
    file.attributes = attributes.attributes;
    this.#bootstraps.addTo(file.attributes);
    file.constantPool = this.#context.pool.entries;
    file.majorVersion ||= versionFor(file);
    const isRoot = file.name === OBJECT || (file.accessFlags & AccessFlags.module) !== 0;
    if (isRoot && !this.#seen.has(".super")) file.superclass = null;
    return { file, codes: this.#codes, places, hasPool, hasSyntax: this.#seen.has(".syntax") };
  }

  /** Reads a line if it is one of those that the members depend on, wherever it stands. */
  #readsHeader(line: Line): boolean {
    const file = this.#file;
    const { reading, places } = this.#context;
    const head = line.peek();
    const isRepeatable = head === ".const" || head === ".implements";
    const once = head === ".interface" ? ".class" : head;
    if (!isRepeatable && !ONCE.includes(once)) return false;

    this.#diagnostics.recover(() => {
      const word = line.next(head);
      if (this.#seen.has(once)) line.fail(word, `a source has only one ${once}`);
      if (!isRepeatable) this.#seen.add(once);
      if (head === ".const") places.note(readEntry(line, reading, file.constantPool), line.range);
      else if (head === ".implements") this.#readInterface(line);
      else if (head === ".super") file.superclass = classOrNone.read(line, reading);
      else if (head === ".trailing") file.trailing = hex.read(line, reading);
      else if (head === ".version") this.#readVersion(line);
      else if (head === ".syntax") this.#readSyntax(line);
      else this.#readName(line, head === ".interface");
      line.end();
    });
    return true;
  }

  #readSyntax(line: Line): void {
    const version = integer(1, 0xffff).read(line, this.#context.reading);
    if (version <= SYNTAX_VERSION) return;
    const reason = `this release reads syntax ${SYNTAX_VERSION}, but the source has ${version}`;
    this.#diagnostics.fatal(line.last, reason);
  }

  #readVersion(line: Line): void {
    const { reading } = this.#context;
    this.#file.majorVersion = majorVersion.read(line, reading);
    if (line.remaining > 0) this.#file.minorVersion = u16.read(line, reading);
  }

  #readName(line: Line, isInterface: boolean): void {
    const file = this.#file;
    const implied = isInterface ? AccessFlags.interface | AccessFlags.abstract : 0;
    this.#context.places.note(file, line.range);
    file.accessFlags = implied | readFlags(line, FLAGS.class, 1);
    const word = line.next("a class");
    this.#diagnostics.symbols?.define(word, word.text, "type");
    file.name = this.#context.reading.className = declaredClassName.check(line, word);
  }

  #readInterface(line: Line): void {
    const file = this.#file;
    const name = classOrNone.read(line, this.#context.reading);
    const gaps = (file.interfaceGaps ??= []);
    if (name !== null) file.interfaces.push(name);
    else gaps.push(file.interfaces.length + gaps.length);
  }

  /** The size of each `ldc` depends on the pool, which must be sound for that. */
  #openPool(): void {
    const { constantPool } = this.#file;
    // A wrong line leaves a hole, and has its error already.
    const isWhole = Object.keys(constantPool).length === constantPool.length;
    try {
      if (isWhole) this.#context.pool = new ConstantPoolBuilder(constantPool);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      this.#diagnostics.error(this.#context.places.along(this.#file, error.path), error.reason);
    }
  }

  #readField({ line, body }: Statement): void {
    const { reading, places } = this.#context;
    const attributes = new AttributeReader("field", reading, places).readAll(body);
    const equals = line.words.findIndex(({ text, isQuoted }) => text === "=" && !isQuoted);
    const valueWords = equals < 0 ? 0 : line.words.length - equals;
    const accessFlags = readFlags(line, FLAGS.field, 2 + valueWords);
    const name = this.#declare(line, line.next("a name"), "variable");
    const descriptor = fieldDescriptor.read(line, reading);
    if (line.accept("=")) attributes.unshift(this.#readValue(line, descriptor));
    line.end();
    this.#file.fields.push(places.note({ accessFlags, name, descriptor, attributes }, line.range));
  }

  #readValue(line: Line, descriptor: string): Attribute {
    const { reading } = this.#context;
    const kind = Object.hasOwn(NUMBER_KINDS, descriptor) ? NUMBER_KINDS[descriptor] : undefined;
    if (kind) {
      const constant = { kind, ...numberOfKind(kind).read(line, reading) } as NumberConstant;
      return { kind: "ConstantValue", constant };
    }
    if (descriptor !== "Ljava/lang/String;") {
      line.fail(line.last, "only a field of a primitive type or a String has a constant value");
    }
    const value = quotedText.read(line, reading);
    return { kind: "ConstantValue", constant: { kind: "String", value } };
  }

  #readMethod({ line, body }: Statement): void {
    const { reading, places } = this.#context;
    // The body is read even if this line is wrong, so that its errors are found too.
    const head = this.#diagnostics.recover(() => this.#readMethodHead(line));
    const attributes = new AttributeReader("method", reading, places);
    const unknown = { accessFlags: 0, name: "", descriptor: "" };
    const method: Member = { ...(head ?? unknown), attributes: attributes.attributes };
    this.#file.methods.push(places.note(method, line.range));

    const hasBlock = body.some((each) => each.line.peek() === ".code");
    const isLoose = ({ line: own }: Statement): boolean =>
      !hasBlock && !belongsTo("method", own.peek());
    const [loose, others] = [body.filter(isLoose), body.filter((each) => !isLoose(each))];
    if (loose.length > 0) this.#readCode(method, line.range, undefined, loose);
    for (const each of others) {
      if (each.line.accept(".code")) this.#readCode(method, line.range, each.line, each.body);
      else this.#diagnostics.recover(() => attributes.read(each));
    }
  }

  /** The name and the descriptor may be one word, as in `abs(I)I`, or have a colon between them. */
  #readMethodHead(line: Line): Omit<Member, "attributes"> {
    const typeStart = line.peek(line.remaining - 1).indexOf("(");
    const hasColon = line.peek(line.remaining - 2) === ":";
    const accessFlags = readFlags(line, FLAGS.method, typeStart > 0 ? 1 : hasColon ? 3 : 2);
    const word = line.next("a name");
    const name = this.#declare(line, typeStart > 0 ? partOf(word, 0, typeStart) : word, "function");
    line.accept(":");
    const type = typeStart > 0 ? partOf(word, typeStart) : line.next("a descriptor");
    line.end();
    return { accessFlags, name, descriptor: methodDescriptor.check(line, type) };
  }

  #readCode(method: Member, range: Range, head: Line | undefined, body: Statement[]): void {
    const reader = new CodeReader(this.#context, method, range);
    if (head) this.#diagnostics.recover(() => reader.readHead(head));
    const stated = reader.read(body);
    method.attributes.push(stated.code);
    this.#codes.push(stated);
  }

  #declare(line: Line, word: Word, kind: "variable" | "function"): string {
    this.#diagnostics.symbols?.define(word, word.text, kind);
    return memberName.check(line, word);
  }
}
