import { isModel, type BytesLike } from "@vm/binary";
import { decode, sizeOfItem, type Image, type Instruction } from "./codec.js";
import { hasAddress, registerName } from "./opcodes.js";

const BYTES_PER_LINE = 8;

export function formatInstruction(
  { op, operands }: Instruction,
  nameOf: (address: number) => string | undefined,
): string {
  const texts = operands.map(({ mode, register = 0, value = 0 }) => {
    const [name, address] = [registerName(register), nameOf(value) ?? String(value)];
    return {
      register: name,
      indirect: `*${name}`,
      immediate: `$${value}`,
      address,
      indexed: `${address}[${name}]`,
    }[mode];
  });
  return `${op} ${texts.join(",")}`.trim();
}

/** An image as source, which {@link assemble} turns back into the same bytes. */
export function disassemble(image: BytesLike | Image): string {
  const { items } = isModel(image, "items") ? image : decode(image);
  const used = new Set(
    items.flatMap((item) =>
      "data" in item
        ? []
        : item.operands.filter(({ mode }) => hasAddress(mode)).map(({ value }) => value),
    ),
  );
  const lines = new Map<number, Instruction | Uint8Array>();
  let address = 0;
  for (const item of items) {
    const size = sizeOfItem(item);
    for (let start = 0, end = 1; "data" in item && end <= size; end++) {
      const isZeros =
        !item.data.subarray(start, start + BYTES_PER_LINE).some(Boolean) && !item.data[end];
      if (end < size && !used.has(address + end) && (isZeros || end - start < BYTES_PER_LINE))
        continue;
      lines.set(address + start, item.data.subarray(start, end));
      start = end;
    }
    if ("op" in item) lines.set(address, item);
    address += size;
  }
  const nameOf = (at: number): string | undefined =>
    used.has(at) && lines.has(at) ? `L${at}` : undefined;
  return Array.from(lines, ([at, line]) => {
    const label = nameOf(at);
    const text =
      "op" in line
        ? formatInstruction(line, nameOf)
        : line.some(Boolean)
          ? `.byte ${line.join(",")}`
          : `.space ${line.length}`;
    return `${(label ? `${label}:` : "").padEnd(8)}${text}\n`;
  }).join("");
}
