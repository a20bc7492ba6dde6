import { isModel, joinLines, type BytesLike, type Place, type PlaceOptions } from "@vm/binary";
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
export function disassemble(image: BytesLike | Image, { places }: PlaceOptions = {}): string {
  const { items } = isModel(image, "items") ? image : decode(image);
  const used = new Set(
    items.flatMap((item) =>
      "data" in item
        ? []
        : item.operands.filter(({ mode }) => hasAddress(mode)).map(({ value }) => value),
    ),
  );
  const lines = new Map<number, Instruction | Uint8Array>();
  const fields = new Map<number, Pick<Place, "path" | "part">>();
  let address = 0;
  for (const [index, item] of items.entries()) {
    const path = `items[${index}]`;
    const size = sizeOfItem(item);
    for (let start = 0, end = 1; "data" in item && end <= size; end++) {
      const isZeros =
        !item.data.subarray(start, start + BYTES_PER_LINE).some(Boolean) && !item.data[end];
      if (end < size && !used.has(address + end) && (isZeros || end - start < BYTES_PER_LINE))
        continue;
      lines.set(address + start, item.data.subarray(start, end));
      fields.set(address + start, { path, part: { offset: start, length: end - start } });
      start = end;
    }
    if ("op" in item) {
      lines.set(address, item);
      fields.set(address, { path });
    }
    address += size;
  }
  const nameOf = (at: number): string | undefined =>
    used.has(at) && lines.has(at) ? `L${at}` : undefined;
  const calls = items.filter((item): item is Instruction => "op" in item && item.op === "jal");
  const routines = new Set(calls.map(({ operands }) => operands[1].value));
  const listed = Array.from(lines, ([at, line]) => {
    const label = nameOf(at);
    const text =
      "op" in line
        ? formatInstruction(line, nameOf)
        : line.some(Boolean)
          ? `.byte ${line.join(",")}`
          : `.space ${line.length}`;
    const opens = routines.has(at) ? label : undefined;
    return {
      text: (label ? `${label}:` : "").padEnd(8) + text,
      path: "",
      opens,
      ...fields.get(at),
    };
  });
  return joinLines(listed, places);
}
