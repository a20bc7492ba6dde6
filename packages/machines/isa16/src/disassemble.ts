import { isModel, joinLines, type BytesLike, type PlaceOptions } from "@vm/binary";
import { decode, instructionOf, RAW, wordsOf, type Program } from "./codec.js";
import { bitsOf, fieldOf, OPCODE_SHIFT, OPCODES, type OperandKind } from "./opcodes.js";

/** One word as text. `nameOf` gives the names of addresses. */
export function formatWord(word: number, nameOf: (address: number) => string | undefined): string {
  const { op, operands } = instructionOf(word);
  if (op === RAW) return `${RAW} 0b${bitsOf(word)}`;
  const texts = operands.map((value, at) => {
    if (typeof value === "string") return value;
    return OPCODES[word >> OPCODE_SHIFT][1][at][0] === "immediate"
      ? `$${value}`
      : (nameOf(value) ?? value);
  });
  return [op, ...texts].join(" ");
}

/** A program as source, which {@link assemble} turns back into the same words. */
export function disassemble(program: BytesLike | Program, { places }: PlaceOptions = {}): string {
  const words = wordsOf(isModel(program, "code") ? program : decode(program));
  const { length } = words;
  const addressOf = (word: number, wanted: OperandKind): number[] =>
    (OPCODES.at(word >> OPCODE_SHIFT)?.[1] ?? [])
      .filter(([kind]) => kind === wanted)
      .map((each) => fieldOf(word, each));
  // The course's language has one hlt, at the end; variables after the code; and labels within it.
  const isLegal = (word: number, at: number): boolean =>
    (instructionOf(word).op === "hlt") === (at === length - 1) &&
    addressOf(word, "variable").every((address) => address >= length) &&
    addressOf(word, "label").every((address) => address < length);
  const legal = words.filter(isLegal);
  const labels = new Set(legal.flatMap((word) => addressOf(word, "label")));
  const end = Math.max(length - 1, ...legal.flatMap((word) => addressOf(word, "variable"))) + 1;
  const nameOf = (address: number): string => (address < length ? `L${address}` : `v${address}`);

  const variables = Array.from(
    { length: end - length },
    (_, index) => `var ${nameOf(length + index)}`,
  );
  const code = words.map((word, at) => {
    const text = isLegal(word, at)
      ? formatWord(word, nameOf)
      : `${RAW} 0b${bitsOf(word)} ; ${formatWord(word, String)}`;
    const label = labels.has(at) ? `${nameOf(at)}:` : "";
    return { text: label.padEnd(6) + text, path: `code[${at}]` };
  });
  return joinLines([...variables, ...code], places);
}
