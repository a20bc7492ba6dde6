import type { Operand, Token } from "./model.js";
import { formatRegister } from "./registers.js";

/** A token as a listing has it. A label's name includes its colons. */
export function formatToken(
  { op, operands }: Token,
  formatVariable: (address: number, position: number) => string = String,
): string {
  const isData = op.startsWith("dat");
  const format = (operand: Operand, position: number): string => {
    switch (operand.type) {
      case "constant":
        return `${isData ? "" : "$"}${operand.value}`;
      case "variable":
        return formatVariable(operand.value, position) + (isData ? " *" : "");
      case "register":
        return formatRegister(operand.value);
      case "label":
        return operand.name;
    }
  };
  return [op, ...operands.map(format)].join(" ");
}
