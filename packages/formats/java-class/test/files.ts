import { readFileSync } from "node:fs";
import fc from "fast-check";
import { OPCODES } from "../src/index.js";

export const greeter = new Uint8Array(
  readFileSync(new URL("../examples/Greeter.class", import.meta.url)),
);

export function classOf(parts = {}) {
  return {
    majorVersion: 49,
    minorVersion: 0,
    accessFlags: 0x21,
    name: "Made",
    superclass: "java/lang/Object",
    interfaces: [],
    fields: [],
    methods: [],
    attributes: [],
    constantPool: [],
    ...parts,
  };
}

export function methodOf(code, parts = {}) {
  const body = { maxStack: 4, maxLocals: 4, code, exceptionTable: [], attributes: [], ...parts };
  return {
    accessFlags: 9,
    name: "main",
    descriptor: "([Ljava/lang/String;)V",
    attributes: [{ kind: "Code", ...body }],
  };
}

export const codeOf = (file, method = 0) => file.methods[method].attributes[0];

const oneOf = (...values) => fc.constantFrom(...values);
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const kinded = (kinds, fields = {}) => record({ kind: oneOf(...kinds.split(" ")), ...fields });
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const maybe = (item) => fc.option(item);
const [u8, u16] = [fc.nat(0xff), fc.nat(0xffff)];
const text = fc.oneof(
  oneOf("a", "b", "()V", "I", ""),
  fc.array(fc.oneof(fc.nat(0x7f), u16)).map((codes) => String.fromCharCode(...codes)),
);
const typed = { name: text, descriptor: text };
const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);

const field = kinded("Fieldref", { owner: text, ...typed });
const method = kinded("Methodref InterfaceMethodref", { owner: text, ...typed });
const handle = kinded("MethodHandle", {
  referenceKind: oneOf("getField", "newInvokeSpecial", "invokeInterface"),
  reference: fc.oneof(field, method),
});
const doubleWidth = fc.oneof(
  kinded("Long", { value: long }),
  kinded("Double", { value: fc.double() }),
  fc.constant({ kind: "Double", value: NaN, nanBits: 0xfff0000000000001n }),
);
const literal = fc.oneof(
  kinded("Integer", { value: fc.integer() }),
  kinded("Float", { value: fc.float() }),
  fc.constant({ kind: "Float", value: NaN, nanBits: 0x7f800001n }),
  kinded("String", { value: text }),
);
const loadable = fc.oneof(
  literal,
  handle,
  kinded("Class", { name: text }),
  kinded("MethodType", { descriptor: text }),
  kinded("Dynamic", { bootstrap: u16, ...typed }),
);

// Every branch and table names pc 0, which is the only offset known before encoding.
const zero = fc.constant(0);
const op = (form, operands = {}) =>
  record({ op: oneOf(...Object.keys(OPCODES[form])), ...operands });
const instruction = fc.oneof(
  op("none"),
  op("byte", { value: fc.integer({ min: -128, max: 127 }) }),
  op("short", { value: fc.integer({ min: -32768, max: 32767 }) }),
  op("local", { local: u8 }),
  op("local", { local: u16, wide: oneOf(true) }),
  op("increment", { local: u8, increment: oneOf(-128, 127) }),
  op("increment", { local: u16, increment: oneOf(-32768, 1), wide: oneOf(true) }),
  op("branch", { target: zero }),
  op("farBranch", { target: zero }),
  op("table", { low: oneOf(-5, 2 ** 31 - 3), targets: few(zero, 1), default: zero }),
  op("lookup", { cases: few(record({ key: fc.integer(), target: zero })), default: zero }),
  op("constant", { constant: loadable }),
  op("longConstant", { constant: doubleWidth }),
  op("field", { constant: field }),
  op("method", { constant: method }),
  op("interfaceMethod", { constant: method, count: u8 }),
  op("callSite", { constant: kinded("InvokeDynamic", { bootstrap: u16, ...typed }) }),
  op("class", { class: text }),
  op("primitiveArray", { type: oneOf("boolean", "int", "long") }),
  op("multiArray", { class: text, dimensions: u8 }),
);

const { annotation, value } = fc.letrec((tie) => ({
  annotation: record({ type: text, elements: few(record({ name: text, value: tie("value") })) }),
  value: fc.oneof(
    { maxDepth: 2 },
    kinded("boolean byte char short int", { value: fc.integer() }),
    kinded("long", { value: long }),
    kinded("float double", { value: fc.float() }),
    kinded("string", { value: text }),
    kinded("enum", { type: text, name: text }),
    kinded("class", { descriptor: text }),
    kinded("annotation", { annotation: tie("annotation") }),
    kinded("array", { values: few(tie("value")) }),
  ),
}));
const range = { start: zero, end: zero };
const typeAnnotation = record({
  target: fc.oneof(
    kinded("field methodReturn methodReceiver"),
    kinded("classTypeParameter methodParameter", { index: u8 }),
    kinded("supertype throws exceptionParameter", { index: u16 }),
    kinded("methodTypeParameterBound", { index: u8, bound: u8 }),
    kinded("localVariable resourceVariable", { ranges: few(record({ ...range, local: u16 })) }),
    kinded("new methodReference", { pc: zero }),
    kinded("cast methodInvocationTypeArgument", { pc: zero, index: u8 }),
  ),
  path: few(kinded("array nested wildcard typeArgument", { index: u8 })),
  type: text,
  elements: few(record({ name: text, value })),
});
const type = fc.oneof(
  kinded("top int float double long null uninitializedThis"),
  kinded("object", { class: text }),
  kinded("uninitialized", { pc: zero }),
);
const frame = fc.oneof(
  kinded("same", { pc: zero }),
  kinded("same", { pc: zero, extended: oneOf(true) }),
  kinded("sameLocals", { pc: zero, stackItem: type }),
  kinded("chop", { pc: zero, count: oneOf(1, 2, 3) }),
  kinded("append", { pc: zero, locals: few(type, 1) }),
  kinded("full", { pc: zero, locals: few(type), stack: few(type) }),
);

const visibilities = (suffix) => `RuntimeVisible${suffix} RuntimeInvisible${suffix}`;
const attributes = (...own) =>
  few(
    fc.oneof(
      kinded("raw", { name: text, data: fc.uint8Array() }),
      kinded(visibilities("TypeAnnotations"), { annotations: few(typeAnnotation) }),
      ...own,
    ),
  );
const declared = [
  kinded("Signature", { signature: text }),
  kinded(visibilities("Annotations"), { annotations: few(annotation) }),
];
const marks = kinded("Deprecated Synthetic");

const code = kinded("Code", {
  maxStack: u8,
  maxLocals: u8,
  code: fc.array(instruction).map((rest) => [{ pc: 0, op: "nop" }, ...rest]),
  exceptionTable: few(record({ ...range, handler: zero, catchType: maybe(text) })),
  attributes: attributes(
    kinded("LineNumberTable", { lines: few(record({ pc: zero, line: u16 })) }),
    kinded("LocalVariableTable", { variables: few(record({ ...range, ...typed, local: u16 })) }),
    kinded("LocalVariableTypeTable", {
      variables: few(record({ ...range, name: text, signature: text, local: u16 })),
    }),
    kinded("StackMapTable", { frames: frame.map((one) => [one]) }),
    kinded("StackMap", { frames: few(record({ pc: zero, locals: few(type), stack: few(type) })) }),
  ),
});
const member = (...own) =>
  record({ accessFlags: u16, ...typed, attributes: attributes(...declared, marks, ...own) });
const packageAccess = few(record({ package: text, flags: u16, to: few(text) }));

/** Models with no pool yet. They fit the format, though no JVM would load them. */
export const models = record({
  majorVersion: oneOf(45, 52, 69),
  minorVersion: oneOf(0, 3, 0xffff),
  accessFlags: u16,
  name: text,
  superclass: maybe(text),
  interfaces: few(text),
  fields: few(member(kinded("ConstantValue", { constant: fc.oneof(literal, doubleWidth) }))),
  methods: few(
    member(
      { arbitrary: code, weight: 8 },
      kinded("Exceptions", { classes: few(text) }),
      kinded("AnnotationDefault", { value }),
      kinded("MethodParameters", {
        parameters: few(record({ name: maybe(text), accessFlags: u16 })),
      }),
      kinded(visibilities("ParameterAnnotations"), { parameters: few(few(annotation)) }),
    ),
  ),
  attributes: attributes(
    ...declared,
    marks,
    kinded("SourceFile", { name: text }),
    kinded("SourceDebugExtension", { text }),
    kinded("SourceID CompilationID", { id: text }),
    kinded("NestHost ModuleMainClass", { class: text }),
    kinded("NestMembers PermittedSubclasses", { classes: few(text) }),
    kinded("EnclosingMethod", { class: text, method: maybe(kinded("NameAndType", typed)) }),
    kinded("InnerClasses", {
      classes: few(
        record({ name: text, outer: maybe(text), simpleName: maybe(text), accessFlags: u16 }),
      ),
    }),
    kinded("BootstrapMethods", { methods: few(record({ handle, arguments: few(loadable) })) }),
    kinded("Record", {
      components: few(record({ ...typed, attributes: attributes(...declared) })),
    }),
    kinded("Module", {
      name: text,
      flags: u16,
      version: maybe(text),
      requires: few(record({ module: text, flags: u16, version: maybe(text) })),
      exports: packageAccess,
      opens: packageAccess,
      uses: few(text),
      provides: few(record({ service: text, with: few(text) })),
    }),
    kinded("ModulePackages", { packages: few(text) }),
    kinded("ModuleResolution", { flags: u16 }),
    kinded("ModuleTarget", { platform: maybe(text) }),
    kinded("ModuleHashes", {
      algorithm: text,
      hashes: few(record({ module: text, hash: fc.uint8Array() })),
    }),
  ),
  constantPool: fc.constant([]),
});
