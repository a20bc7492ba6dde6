import { formatType, type Variable } from "@vm/nxt-rxe";
import type { Guide } from "../guide.js";

const VARIABLE = "dataspace[]";

export const guide: Guide<{ kind: string }> = {
  functions: ["clumps[]"],

  read: ({ kind }) => ({
    list: kind === "executable" ? undefined : "none",
    hides: ({ parent }, key) => !parent && key === "kind",
    // Each number in a cluster has a span, and none of them is the whole value.
    memberOf: ({ shape, value }) =>
      shape === VARIABLE && typeof (value as Variable).type !== "string" ? null : undefined,

    describe({ shape, value }) {
      if (shape !== VARIABLE) return undefined;
      const { type, name = "", value: initial } = value as Variable;
      return `${formatType(type)} ${name}${initial === undefined ? "" : ` = ${JSON.stringify(initial)}`}`;
    },
  }),
};
