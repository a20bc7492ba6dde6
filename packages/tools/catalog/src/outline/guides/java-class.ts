import * as java from "@vm/java-class";
import type { Field } from "../field.js";
import type { Guide } from "../guide.js";
import { formatHex } from "../scalar.js";

const POOL_LINK = /^constantPool\[\]\.\w+Index$|\.attributeName$/;
/** The fields whose bytes are an index into the pool, and whose values are what it leads to. */
const RESOLVED =
  /(^|\.)(name|superclass|descriptor|signature|constant|class|catchType|outer|simpleName|handle|(interfaces|classes|arguments)\[\])$/;
const OWNERS: Partial<Record<string, java.FlagOwner>> = {
  accessFlags: "class",
  "fields[].accessFlags": "field",
  "methods[].accessFlags": "method",
};

export const guide: Guide<java.ClassFile> = {
  functions: ["methods[]"],

  read({ constantPool }, bytes) {
    const constantAt = (index: number): string | undefined => {
      const constant = java.resolveConstant(constantPool, index);
      return constant && java.formatConstant(constant);
    };
    const numberIn = ({ extents: [{ offset, length }] }: Field): number =>
      bytes.subarray(offset, offset + length).reduce((sum, byte) => sum * 256 + byte, 0);

    return {
      // These are the encoder's notes, or follow from the rest.
      hides: (_, key) => /^(original|uses|pc|kind|decodedLength)$/.test(key),

      describe(field) {
        const { shape, step, value, parent } = field;
        if (shape === "constantPool[]") return constantAt(Number(step));
        if (POOL_LINK.test(shape))
          return `${numberIn(field)} → ${constantAt(numberIn(field)) ?? "?"}`;
        if (shape === "constantPool[].tag")
          return `${numberIn(field)} → ${(parent?.value as java.PoolEntry).kind}`;
        if (step === "constant" && value) return java.formatConstant(value as java.Constant);
        return describeFlags(field, OWNERS[shape]);
      },

      target(field) {
        const { shape, isPlaced } = field;
        if (isPlaced && (POOL_LINK.test(shape) || RESOLVED.test(shape)))
          return `constantPool[${numberIn(field)}]`;
        if (!shape.endsWith(".code[]") || !field.parent) return undefined;
        const { target } = field.value as { target?: number };
        const index = (field.parent.value as java.Instruction[]).findIndex(
          ({ pc }) => pc === target,
        );
        return index < 0 ? undefined : `${field.parent.path}[${index}]`;
      },
    };
  },
};

export function describeFlags(
  { value }: Field,
  owner: java.FlagOwner | undefined,
): string | undefined {
  if (owner === undefined || typeof value !== "number") return undefined;
  return [formatHex(value, 4), ...java.flagNames(value, owner)].join(" ");
}
