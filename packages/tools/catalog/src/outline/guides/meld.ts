import type { Instruction, Program } from "@vm/meld-vm";
import type { Guide } from "../guide.js";
import { describeScalar } from "../scalar.js";

export const guide: Guide<Program> = {
  functions: ["predicates[]", "rules[]", "functions[]"],

  read: ({ rules }) => ({
    memberOf({ shape, step: name, parent, node = 0, study }, step) {
      // The file has the texts of all rules before the code of any.
      if (shape === "ruleTexts") return step in rules ? [rules[Number(step)], "text"] : undefined;
      if (name !== "arguments") return undefined;
      // A call's arguments are its last operands.
      const { operands = [] } = parent?.value as Instruction;
      return [operands, operands.length - study.table.childrenOf(node).length + Number(step)];
    },
    describe: ({ shape, step }) =>
      shape === "rules[]" ? describeScalar(rules[Number(step)].text) : undefined,
  }),
};
