import { AccessFlags } from "../flags.js";
import type { Attribute, MemberOutline } from "../model/index.js";

/** The JVM takes a class's initializer for static, whatever its flags say. */
export function hasReceiver({ accessFlags, name }: MemberOutline): boolean {
  return (accessFlags & AccessFlags.static) === 0 && name !== "<clinit>";
}

/** The slots that the tables of variables name. The JVM refuses a class whose `maxLocals` is less. */
export function slotsOfVariables(attributes: readonly Attribute[]): number {
  let slots = 0;
  for (const attribute of attributes) {
    if (attribute.kind === "LocalVariableTable") {
      for (const { local, descriptor } of attribute.variables) {
        if (local + 2 <= slots) continue;
        slots = Math.max(slots, local + (descriptor === "J" || descriptor === "D" ? 2 : 1));
      }
    } else if (attribute.kind === "LocalVariableTypeTable") {
      for (const { local } of attribute.variables) slots = Math.max(slots, local + 1);
    }
  }
  return slots;
}
