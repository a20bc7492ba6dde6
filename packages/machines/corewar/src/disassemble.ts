import {
  isModel,
  joinLines,
  toHex,
  type BytesLike,
  type Line,
  type PlaceOptions,
} from "@vm/binary";
import { decode, encode } from "./codec.js";
import { formatInstruction, operationOf, sizeOfItem } from "./instructions.js";
import type { Champion, Instruction } from "./model.js";

const DATA_ROW = 16;
/** What a string can hold, since it has no escapes and its line endings are made alike. */
const QUOTABLE = /^(?:[^"\p{Cc}]|[\t\n])*$/u;

/** Source text that assembles to the same bytes. An offset that leads to an instruction gets a label. */
export function disassemble(program: BytesLike | Champion, { places }: PlaceOptions = {}): string {
  // A model goes through its bytes, which checks it and finds the instructions in its data.
  const { name, comment, code } = decode(isModel(program, "code") ? encode(program) : program);
  const addresses = [0];
  for (const item of code) addresses.push(addresses[addresses.length - 1] + sizeOfItem(item));
  const starts = new Set(addresses);
  const labelled = new Set<number>(code.length === 0 ? [0] : []);

  const lines = code.map((item, at): Line[] => {
    const path = `code[${at}]`;
    if ("data" in item) return formatData(item.data, path);
    const text = formatInstruction(item, (index) => {
      const target = addresses[at] + item.operands[index].value;
      if (!isOffset(item, index) || !starts.has(target)) return undefined;
      labelled.add(target);
      return `l${target}`;
    });
    return [{ text: `\t${text}`, path }];
  });
  const body = addresses.flatMap((address, at) => [
    ...(labelled.has(address) ? [`l${address}:`] : []),
    ...(lines.at(at) ?? []),
  ]);
  const head = [
    { text: `.name ${formatText(name)}`, path: "name" },
    { text: `.comment ${formatText(comment)}`, path: "comment" },
  ];
  return joinLines([...head, "", ...body], places);
}

/** Whether an operand counts from its instruction. Of the two that `ldi` and `sti` add, the first is taken. */
function isOffset({ op, operands }: Instruction, index: number): boolean {
  const { kind, value } = operands[index];
  if (kind !== "direct") return kind === "indirect";
  if (operationOf(op)?.directSize !== 2) return false;
  return (
    operands.length === 1 ||
    (value !== 0 && operands.findIndex((other) => other.kind === "direct") === index)
  );
}

function formatText(text: Champion["name"]): string {
  if (typeof text === "string" && QUOTABLE.test(text)) return `"${text}"`;
  return `x"${toHex(typeof text === "string" ? new TextEncoder().encode(text) : text, " ")}"`;
}

function formatData(data: Uint8Array, path: string): Line[] {
  return Array.from({ length: Math.ceil(data.length / DATA_ROW) }, (_, index) => {
    const offset = index * DATA_ROW;
    const row = data.subarray(offset, offset + DATA_ROW);
    return { text: `\t.bytes x"${toHex(row, " ")}"`, path, part: { offset, length: row.length } };
  });
}
