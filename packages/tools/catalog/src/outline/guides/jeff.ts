import { decodeModifiedUtf8 } from "@vm/binary";
import type { FlagOwner } from "@vm/java-class";
import type { Field } from "../field.js";
import type { Guide } from "../guide.js";
import { describeScalar, formatHex } from "../scalar.js";
import { describeFlags } from "./java-class.js";

/** A string starts with its length. */
const LENGTH_SIZE = 2;
const OWNERS: Partial<Record<string, FlagOwner>> = {
  "classes[].accessFlags": "class",
  "classes[].fields[].accessFlags": "field",
  "classes[].methods[].accessFlags": "method",
};

/** The fields that hold the offset of a string in the pool. */
const NAMES = /^(symbols\.\w+|attributes\.types)\[\]\.name$/;

export const guide: Guide = {
  functions: ["classes[].methods[]"],

  read(_, bytes) {
    let strings: Map<unknown, number> | undefined;

    /** The node of the string that a field is or names. */
    function stringOf({ shape, node, slot, study: { table } }: Field): number | undefined {
      if (!NAMES.test(shape)) return shape === "pool.strings[]" ? node : undefined;
      const all = table.childrenOf(table.find("pool.strings") ?? -1);
      strings ??= new Map(all.map((each) => [table.spanOf(each).offset, each]));
      return strings.get(slot?.value);
    }

    return {
      hides: (_, key) => key === "pc" || key === "layout",

      describe(field) {
        const node = stringOf(field);
        if (node === undefined) return describeFlags(field, OWNERS[field.shape]);
        const { offset, length } = field.study.table.spanOf(node);
        const text = decodeModifiedUtf8(bytes, offset + LENGTH_SIZE, offset + length);
        const pointer = node === field.node ? "" : `${formatHex(offset)} → `;
        return text === undefined ? text : pointer + describeScalar(text);
      },

      target(field) {
        const node = NAMES.test(field.shape) ? stringOf(field) : undefined;
        return node === undefined ? node : `pool.strings[${field.study.table.steps[node]}]`;
      },
    };
  },
};
