import type { BrbInstruction } from "@vm/brb";
import type { Guide } from "../guide.js";

/** An instruction may have several fields of each of these names, which its model keeps in a list. */
const LISTS: Partial<Record<string, "args" | "targets" | "types">> = {
  arg: "args",
  target: "targets",
  type: "types",
};

export const guide: Guide = {
  functions: ["functions[]"],

  read: () => ({
    memberOf({ shape, value }, step, repeat) {
      const name = shape === "functions[].instructions[]" ? LISTS[step] : undefined;
      if (name === undefined) return step === "unused" ? null : undefined;
      const list = (value as BrbInstruction)[name];
      return list && repeat < list.length ? [list, repeat] : undefined;
    },

    target({ step, value, parent }) {
      if (typeof value !== "number") return undefined;
      if (step === "function") return `functions[${value}]`;
      return step === "target" ? `${parent?.parent?.path ?? ""}[${value}]` : undefined;
    },
  }),
};
