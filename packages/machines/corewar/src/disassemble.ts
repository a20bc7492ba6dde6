import { isModel, toHex, type BytesLike } from "@vm/binary";
import { decode, encode } from "./codec.js";
import { formatInstruction, operationOf, sizeOfItem } from "./instructions.js";
import type { Champion, Instruction } from "./model.js";

const DATA_ROW = 16;
/** What a string can hold, since it has no escapes and its line endings are made alike. */
const QUOTABLE = /^(?:[^"\p{Cc}]|[\t\n])*$/u;

/** Source text that assembles to the same bytes. An offset that leads to an instruction gets a label. */
export function disassemble(program: BytesLike | Champion): string {
  // A model goes through its bytes, which checks it and finds the instructions in its data.
  const { name, comment, code } = decode(isModel(program, "code") ? encode(program) : program);
  const addresses = [0];
  for (const item of code) addresses.push(addresses[addresses.length - 1] + sizeOfItem(item));
  const starts = new Set(addresses);
  const labelled = new Set<number>(code.length === 0 ? [0] : []);

  const lines = code.map((item, at) => {
    if ("data" in item) return formatData(item.data);
    return `\t${formatInstruction(item, (index) => {
      const target = addresses[at] + item.operands[index].value;
      if (!isOffset(item, index) || !starts.has(target)) return undefined;
      labelled.add(target);
      return `l${target}`;
    })}\n`;
  });
  const body = addresses.map(
    (address, at) => (labelled.has(address) ? `l${address}:\n` : "") + (lines.at(at) ?? ""),
  );
  return `.name ${formatText(name)}\n.comment ${formatText(comment)}\n\n${body.join("")}`;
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

function formatData(data: Uint8Array): string {
  const row = (_: unknown, index: number): string =>
    `\t.bytes x"${toHex(data.subarray(index * DATA_ROW, (index + 1) * DATA_ROW), " ")}"\n`;
  return Array.from({ length: Math.ceil(data.length / DATA_ROW) }, row).join("");
}
