import * as java from "@vm/java-class";
import { ClassError } from "../errors.js";
import { hasFlag } from "../flags.js";
import type { Body, ByteOrder, JeffClass, JeffFile, Method } from "../model/index.js";
import { CLASS_CONSTRUCTOR, isSameMember } from "../names.js";
import { isLoadable, pushInstruction } from "./constants.js";
import { packReflection, splitFlags } from "./extras.js";
import { Lowering } from "./lower.js";
import { Program } from "./program.js";

/** The options of {@link fromClassFiles}. */
export interface ConvertOptions {
  /** How the file stores numbers. Default: big-endian. */
  byteOrder?: Partial<ByteOrder>;
  /** Whether to leave out annotations, generic types, nesting and `throws`. Default: false. */
  strip?: boolean;
}

/** The cells of the widest constant. */
const CONSTANT_CELLS = 2;

/** Translates classes to one JEFF file. Throws a `ClassError` for what JEFF cannot hold. */
export function fromClassFiles(
  files: readonly java.ClassFile[],
  { byteOrder, strip = false }: ConvertOptions = {},
): JeffFile {
  const program = new Program();
  const { classes } = program;
  for (const file of files) {
    if (classes.has(file.name)) throw new ClassError(file.name, undefined, "it is given twice");
    classes.set(file.name, file);
  }
  return {
    byteOrder: { integers: byteOrder?.integers ?? "big", floats: byteOrder?.floats ?? "big" },
    fileVersion: { major: 1, minor: 0 },
    classes: files.map((file) => convertClass(program, file, strip)),
    attributes: [],
  };
}

function convertClass(program: Program, file: java.ClassFile, strip: boolean): JeffClass {
  const { name } = file;
  if (hasFlag(file, "module")) throw new ClassError(name, undefined, "JEFF has no modules");
  const methods = file.methods.map((method) => convertMethod(program, file, method));
  initializeConstants(program, file, methods);
  const { accessFlags, attributes } = splitFlags(file, "class");
  return {
    name,
    accessFlags,
    superclass: hasFlag(file, "interface") ? null : file.superclass,
    interfaces: [...file.interfaces],
    fields: file.fields.map((field) => ({
      name: field.name,
      descriptor: field.descriptor,
      ...splitFlags(field, "field"),
    })),
    methods,
    attributes: strip ? attributes : [...attributes, ...packReflection(file)],
  };
}

function convertMethod(program: Program, file: java.ClassFile, source: java.Member): Method {
  const name = { name: source.name, descriptor: source.descriptor };
  const method: Method = { ...name, ...splitFlags(source, "method") };
  if (isSameMember(name, CLASS_CONSTRUCTOR)) {
    // The JVM ignores its other flags, and before Java 7 even this one.
    method.accessFlags = java.AccessFlags.static | (method.accessFlags & java.AccessFlags.strict);
  } else if (hasFlag(file, "interface") && !hasFlag(source, "abstract")) {
    const kind = (["static", "private"] as const).find((flag) => hasFlag(source, flag));
    throw new ClassError(file.name, name, `JEFF has no ${kind ?? "default"} interface methods`);
  }

  const code = java.findAttribute(source, "Code");
  checkDecoded(file, source, "Code");
  if (!code) return method;
  const { maxStack, maxLocals } = code;
  const exceptionTable = code.exceptionTable.map((handler) => ({ ...handler }));
  const instructions = java.readInstructions(file, code);
  const lowered = new Lowering(program, file, name).lowerAll(instructions, exceptionTable);
  return { ...method, body: { maxStack, maxLocals, code: lowered, exceptionTable } };
}

/** Other raw attributes are left out, but the program would not be the same without these. */
function checkDecoded(file: java.ClassFile, member: java.Member, kind: string): void {
  const { name, descriptor, attributes } = member;
  for (const attribute of attributes) {
    if (attribute.kind !== "raw" || attribute.name !== kind) continue;
    const state = attribute.damage ? `is damaged: ${attribute.damage.reason}` : "was not decoded";
    throw new ClassError(file.name, { name, descriptor }, `its attribute ${kind} ${state}`);
  }
}

/** JEFF has no ConstantValue, so the class constructor starts by setting such fields. */
function initializeConstants(program: Program, file: java.ClassFile, methods: Method[]): void {
  const prologue = file.fields.flatMap((field) => {
    if (hasFlag(field, "static")) checkDecoded(file, field, "ConstantValue");
    const constant = java.findAttribute(field, "ConstantValue")?.constant;
    if (!constant || !hasFlag(field, "static")) return [];
    const name = { name: field.name, descriptor: field.descriptor };
    if (!isLoadable(constant)) throw new ClassError(file.name, name, "its value is no constant");
    const code: java.Instruction[] = [
      pushInstruction(constant),
      { op: "putstatic", constant: { kind: "Fieldref", owner: file.name, ...name } },
    ];
    return new Lowering(program, file, name).lowerAll(code, []);
  });
  if (prologue.length === 0) return;

  let body: Body | undefined = methods.find((it) => isSameMember(it, CLASS_CONSTRUCTOR))?.body;
  if (!body) {
    body = { maxStack: 0, maxLocals: 0, code: [{ op: "return" }], exceptionTable: [] };
    const accessFlags = java.AccessFlags.static;
    methods.push({ ...CLASS_CONSTRUCTOR, accessFlags, attributes: [], body });
  }
  body.code = [...prologue, ...body.code];
  body.maxStack = Math.max(body.maxStack, CONSTANT_CELLS);
}
