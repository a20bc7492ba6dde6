import { AccessFlags } from "../flags.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import type { ClassFile, Constant, Instruction } from "../model/index.js";

/** The version from which an instruction may name each of the later kinds of constant. */
const INTRODUCED: Partial<Record<Constant["kind"], number>> = {
  Class: 49,
  MethodHandle: 51,
  MethodType: 51,
  InvokeDynamic: 51,
  Dynamic: 55,
};

/** Why the JVM would refuse an instruction's constant although its types are right, if it would. */
export function faultInConstant(
  instruction: Instruction,
  file: ClassFile,
  hierarchy: Hierarchy | undefined,
): string | undefined {
  if (!("constant" in instruction)) return undefined;
  const { op, constant } = instruction;
  const version = INTRODUCED[constant.kind] ?? 0;
  if (file.majorVersion < version) {
    return `this needs .version ${version} or later, but the class has ${file.majorVersion}`;
  }
  if (constant.kind !== "Methodref" && constant.kind !== "InterfaceMethodref") return undefined;

  const { kind, owner } = constant;
  const entry = owner === file.name ? file : hierarchy?.get(owner);
  const isInterface = entry && (entry.accessFlags & AccessFlags.interface) !== 0;
  if (isInterface === undefined || isInterface === (kind === "InterfaceMethodref"))
    return undefined;
  if (!isInterface) {
    const remedy = op === "invokeinterface" ? "use invokevirtual" : "leave out InterfaceMethod";
    return `${owner} is a class, so ${remedy}`;
  }
  const remedy = op === "invokevirtual" ? "use invokeinterface" : `write ${op} InterfaceMethod`;
  return `${owner} is an interface, so ${remedy}`;
}
