import type { Constant, ConstantPool, MemberConstant } from "../model/index.js";
import type { LinkEntry, TextEntry } from "../model/index.js";

type MemberEntry = Extract<LinkEntry, { classIndex: number }>;

/** The constant at an index of a pool, with its names in place. Undefined if there is none. */
export function resolveConstant(pool: ConstantPool, index: number): Constant | undefined {
  const entry = pool[index];
  if (!entry) return undefined;
  const { kind } = entry;
  switch (kind) {
    case "Utf8":
    case "Unicode":
      return { kind: "Utf8", value: entry.value };
    case "Integer":
      return { kind, value: entry.value };
    case "Long":
      return { kind, value: entry.value };
    case "Float":
    case "Double": {
      const { value, nanBits } = entry;
      return nanBits === undefined ? { kind, value } : { kind, value, nanBits };
    }
    case "String":
      return { kind, value: textAt(pool, entry.stringIndex) };
    case "Class":
    case "Module":
    case "Package":
      return { kind, name: textAt(pool, entry.nameIndex) };
    case "MethodType":
      return { kind, descriptor: textAt(pool, entry.descriptorIndex) };
    case "NameAndType":
      return { kind, name: nameAt(pool, index), descriptor: descriptorAt(pool, index) };
    case "Fieldref":
    case "Methodref":
    case "InterfaceMethodref":
      return memberAt(pool, index);
    case "MethodHandle":
      return {
        kind,
        referenceKind: entry.referenceKind,
        reference: resolveConstant(pool, entry.referenceIndex) as MemberConstant,
      };
    case "Dynamic":
    case "InvokeDynamic":
      return {
        kind,
        bootstrap: entry.bootstrap,
        name: nameAt(pool, entry.nameAndTypeIndex),
        descriptor: descriptorAt(pool, entry.nameAndTypeIndex),
      };
  }
}

export function memberAt(pool: ConstantPool, index: number): MemberConstant {
  const { kind, classIndex, nameAndTypeIndex } = pool[index] as MemberEntry;
  return {
    kind,
    owner: nameAt(pool, classIndex),
    name: nameAt(pool, nameAndTypeIndex),
    descriptor: descriptorAt(pool, nameAndTypeIndex),
  };
}

export function textAt(pool: ConstantPool, index: number): string {
  return (pool[index] as TextEntry).value;
}

export function nameAt(pool: ConstantPool, index: number): string {
  return textAt(pool, (pool[index] as { nameIndex: number }).nameIndex);
}

function descriptorAt(pool: ConstantPool, index: number): string {
  return textAt(pool, (pool[index] as { descriptorIndex: number }).descriptorIndex);
}
