// Ordinary uses of the packages that read programs. types.release.ts compiles this; nothing runs it.
import * as beam from "@vm/beam-reader";
import * as caml from "@vm/caml-bytecode";
import * as marshal from "@vm/caml-marshal";
import * as java from "@vm/java-class";
import * as jeff from "@vm/jeff";

export function readClass(bytes: ArrayBuffer): unknown[] {
  const file = java.decode(bytes, { instructions: true });
  const seen: unknown[] = [new Blob([java.encode(file)])];
  for (const method of file.methods) {
    const load = java.findAttribute(method, "Code")?.code.find((item) => item.op === "ldc");
    if (load?.constant.kind === "String") seen.push(load.constant.value.toUpperCase());
    for (const attribute of method.attributes) {
      if (attribute.kind === "Code") seen.push(attribute.code.map(({ op }) => op));
      if (attribute.kind === "raw") seen.push(attribute.damage?.reason);
    }
    seen.push(java.findAttribute(method, "Exceptions")?.classes);
  }
  // @ts-expect-error Without the option, code may be bytes.
  seen.push(java.findAttribute(java.decode(bytes).methods[0], "Code")?.code[0].op);
  return seen;
}

export function editClass(bytes: Uint8Array, instructions: boolean, other: java.Member): string[] {
  const wide: java.ClassFile = java.decode(bytes, { instructions: true });
  const options: java.DecodeOptions = { instructions };
  const file = java.decode(bytes, { instructions: true });
  file.methods.push(other);
  file.methods = [...file.methods, other].filter(({ name }) => name !== "main");
  file.methods[0].attributes.splice(0, 1, ...other.attributes);
  const body = java.findAttribute(file.methods[0], "Code");
  if (body) body.code = java.encodeInstructions(java.readInstructions(file, body)).bytes;
  const all = [wide, file, java.decode(bytes, options), java.decode(bytes, { instructions })];
  return all.map(java.disassemble);
}

export function build(op: java.OpName<"branch">, local: java.OpName<"local">): java.Instruction[] {
  return [
    { op, target: 0 },
    { op: local, local: 1 },
  ];
}

export function readJeff(bytes: Uint8Array, op: jeff.OpName<"local" | "wideLocal">): unknown[] {
  const file = jeff.fromClassFiles([java.decode(bytes, { instructions: true })]);
  const code = jeff.open(jeff.encode(file)).readClass("A")?.methods[0].body?.code ?? [];
  code.push({ op, local: 1 });
  const calls = code.filter((item) => item.op === "invokestatic").map(({ member }) => member.name);
  return [
    calls,
    file.classes.map(jeff.disassemble),
    new Blob([jeff.toClassBytes(file.classes[0])]),
  ];
}

export function readBeam(bytes: Uint8Array): unknown[] {
  const file = beam.decode(bytes, { warnings: [] });
  const operands = beam.listFunctions(file).flatMap((item) => item.instructions[0].operands);
  return [
    beam.findChunk(file, "AtU8")?.atoms[0].length,
    beam.findChunk(file, "ExpT")?.entries[0].label,
    beam.findChunk(file, "Dbgi")?.term?.type,
    operands.map((operand) => operand.type === "atom" && beam.findAtoms(file)[operand.value - 1]),
    [file].map(beam.disassemble),
    new Blob([beam.encode(file)]),
  ];
}

export function readCaml(bytes: Uint8Array): unknown[] {
  const options: caml.DecodeOptions = { warnings: [] };
  const file = caml.decode(bytes, options);
  return [
    caml.findSection(file, "PRIM")?.names,
    caml.findSection(file, "DATA")?.content.value,
    file.kind === "object" && file.units[0].instructions,
    file.kind === "interface" && file.tree && caml.describeTypedTree(file.tree).source,
    [file].map(caml.disassemble),
    new Blob([caml.encode(file)]),
  ];
}

export function readCamlData(bytes: Uint8Array): unknown[] {
  const { t, pack, unpack } = marshal;
  const kind = t.variant({ Guest: [], Member: [t.int64], Staff: { room: t.string } });
  const user = t.record({ kind, age: t.option(t.int), seen: t.option(t.unit) });
  const schema = t.tuple(t.hashtbl(t.string, user), t.array1("float32"));
  const [users, scores]: [Map<string, marshal.Infer<typeof user>>, Float32Array] = unpack(
    bytes,
    schema,
  );
  const kinds = [...users.values()].map(({ kind }): string | bigint =>
    kind === "Guest" ? kind : kind.tag === "Member" ? kind.args[0] : kind.args[0].room,
  );
  // @ts-expect-error A member's number is a bigint.
  pack({ tag: "Member", args: ["1"] }, kind);
  // @ts-expect-error Every field is needed.
  pack({ kind: "Guest", age: null }, user);
  const guest = pack({ kind: "Guest", age: 3, seen: { tag: "Some", args: [null] } }, user);
  return [kinds, scores, new Blob([guest]), pack(1, marshal.schemaOf("int"))];
}
