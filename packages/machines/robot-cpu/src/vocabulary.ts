import {
  describeDialect,
  findTerm,
  lastLineOf,
  termOf,
  type Offer,
  type Term,
  type Vocabulary,
} from "@vm/asm";
import { OPCODES, REGISTER_COUNT, registerName, type Mode } from "./opcodes.js";

export { analyze } from "@vm/robot-cpu";

const MEANINGS: Record<string, string> = {
  rinit: "Starts talking to the robot, and stops its wheels.",
  rsens:
    "Lets 0.1 s pass. R0 to R4 get the distances from left to right in cm, and R5 is 1 after a collision.",
  rspeed: "Sets the speeds of the right and then the left wheel, from -50 to 50 cm a second.",
  ld: "Copies 32 bits to Ra.",
  st: "Copies the 32 bits of Ra to memory.",
  and: "Sets Ra to its bitwise and with the second operand.",
  or: "Sets Ra to its bitwise or with the second operand.",
  eor: "Sets Ra to its bitwise exclusive or with the second operand.",
  not: "Inverts every bit of Ra.",
  add: "Adds the second operand to Ra.",
  jmp: "Jumps to an address, or to the one in a register. A jump to itself ends the run.",
  jgt: "Jumps if Ra is greater than the second operand. Both are signed.",
  jlt: "Jumps if Ra is less than the second operand. Both are signed.",
  jeq: "Jumps if Ra equals the second operand.",
  jez: "Jumps if Ra is 0.",
  jal: 'Calls a subroutine, and leaves the address to return to in Ra, for "jmp *Ra".',
};

/** What a rover's sensors leave in the registers from R0 up. */
const READINGS = [
  ...["left", "front left", "front", "front right", "right"].map(
    (side) => `the distance to the ${side}`,
  ),
  "1 after a collision, and else 0",
];

/** The words of the robot CPU's assembly, for an editor. */
export function vocabularyOf(): Vocabulary {
  const instructions = Array.from(new Set(OPCODES.map(({ op }) => op)), (name) => {
    const forms = OPCODES.filter(({ op }) => op === name).map(({ modes }) =>
      modes.map(formatMode).join(","),
    );
    return termOf("instruction", name, [...forms, MEANINGS[name]]);
  });
  const constant: Term = {
    ...termOf("directive", ".equ", "Gives a value a name."),
    usage: ["name: .equ value", ".equ name, value"],
  };
  const registers = Array.from({ length: REGISTER_COUNT }, (_, index) => {
    const reading = index < READINGS.length ? ` rsens sets it to ${READINGS[index]}.` : "";
    return termOf("register", registerName(index), `A register of 32 bits.${reading}`);
  });
  const vocabulary = describeDialect({
    statements: [...instructions, constant],
    operands: { Ra: registers, Rb: registers },
  });
  return {
    ...vocabulary,
    comment: /#.*/,
    expect(before) {
      const line = lastLineOf(before);
      // A constant's name may stand before its directive with no colon.
      if (/^\s*\w+\s+$/.test(line) && !findTerm(instructions, line.trim())) return [constant];
      const offers = vocabulary.expect(line.replace(/^\s*\w+(?=\s+\.equ\s)/i, ""));
      const isRegister = (offer: Offer): boolean => registers.some((each) => each === offer);
      if (/(\[|,\s*\*|jmp\s+\*)\s*$/i.test(line)) return offers.filter(isRegister);
      return /[-+*$(]\s*$/.test(line) ? offers.filter((offer) => !isRegister(offer)) : offers;
    },
  };
}

function formatMode(mode: Mode, position: number): string {
  const register = position === 0 ? "Ra" : "Rb";
  const written: Record<Mode, string> = {
    register,
    indirect: `*${register}`,
    immediate: "$value",
    address: "address",
    indexed: `address[${register}]`,
  };
  return written[mode];
}
