import type { Reader } from "@vm/binary";
import { Labels, VERBATIM } from "../code/labels.js";
import { readCode } from "../code/read.js";
import { Targets } from "../code/targets.js";
import { CodeWriter } from "../code/write.js";
import { list, pc, struct, u16, u8, type Codec, type Input, type Output } from "../codec.js";
import { MAX_CODE_LENGTH } from "../limits.js";
import type { Attribute, AttributeOf, Code, ExceptionHandler } from "../model/index.js";
import { className, optional } from "../references.js";
import { setNumber } from "../scratch.js";

const catchType = optional(className);
const end: Codec<number> = {
  ...u16,
  write: ({ writer, locator }, value, name) => writer.u16(locator.locateEnd(value, name), name),
};
const handler: Codec<ExceptionHandler> = {
  ...struct<ExceptionHandler>({ start: pc, end, handler: pc, catchType }),
  read: (input) => ({
    start: input.reader.u16("start"),
    end: input.reader.u16("end"),
    handler: input.reader.u16("handler"),
    catchType: catchType.read(input, "catchType"),
  }),
};
const handlers = list(handler);

/** The Code attribute, given the codec of its own attributes. */
export function codeAttribute(attributes: Codec<Attribute[]>): Codec<AttributeOf<"Code">> {
  return {
    size: 8,
    read(input) {
      const { reader } = input;
      const longHeader = input.hasShortCode && !hasLayout(reader, 1) && hasLayout(reader, 2);
      const hasShortCode = input.hasShortCode && !longHeader;
      const maxStack = hasShortCode ? reader.u8("maxStack") : reader.u16("maxStack");
      const maxLocals = hasShortCode ? reader.u8("maxLocals") : reader.u16("maxLocals");
      const length = hasShortCode ? reader.u16("codeLength") : reader.u32("codeLength");
      if (length > MAX_CODE_LENGTH) {
        const reason = `expected at most ${MAX_CODE_LENGTH} bytes of code, found ${length}`;
        reader.fail("invalid", reason, reader.offset - 4, "codeLength");
      }

      const targets = input.wantsInstructions ? new Targets(length) : undefined;
      const code = targets ? readCode(input, targets) : takeCode(input, length);
      const exceptionTable = handlers.read(input, "exceptionTable");
      if (targets && exceptionTable.length > 0) checkHandlers(reader, exceptionTable, targets);
      input.targets = targets;
      const own = attributes.read(input, "attributes");
      input.targets = undefined;
      const value: AttributeOf<"Code"> = {
        kind: "Code",
        maxStack,
        maxLocals,
        code,
        exceptionTable,
        attributes: own,
      };
      if (targets?.isOverrun) value.decodedLength = length;
      if (longHeader) value.longHeader = true;
      return value;
    },
    write(output, value) {
      const isShort = output.hasShortCode && !value.longHeader;
      const slots = isShort ? u8 : u16;
      slots.write(output, value.maxStack, "maxStack");
      slots.write(output, value.maxLocals, "maxLocals");
      const labels = writeCode(output, value, isShort ? 2 : 4);
      output.locator = labels ?? VERBATIM;
      handlers.write(output, value.exceptionTable, "exceptionTable");
      output.locator = labels?.forAttributes(value.decodedLength) ?? VERBATIM;
      attributes.write(output, value.attributes, "attributes");
      output.locator = VERBATIM;
      labels?.clear();
    },
  };
}

/**
 * Whether the lengths in a Code attribute add up if its counts of slots take so many bytes each.
 * Today's JVMs read the long header whatever the version, so a class before 45.3 may have either.
 */
function hasLayout({ view, offset, end }: Reader, slotSize: 1 | 2): boolean {
  let at = offset + 2 * slotSize;
  const next = (size: number): number => {
    at += size;
    if (at > end) return 0;
    return size === 2 ? view.getUint16(at - size) : view.getUint32(at - size);
  };
  const skip = (length: number): void => void (at += length);
  skip(next(2 * slotSize));
  skip(next(2) * handler.size);
  for (let count = next(2); count > 0 && at <= end; count--) {
    skip(2);
    skip(next(4));
  }
  return at === end;
}

/** V8 keeps an array of up to so many bytes in its heap, where it is quick to make. */
const SHORT_CODE = 64;

/**
 * From the first long method on, code is a view of one copy of the file, since a buffer for each
 * method is slow to make. A class of short methods needs no such copy.
 */
function takeCode(input: Input, length: number): Uint8Array {
  const { reader } = input;
  const start = reader.take(length, "code");
  if (length <= SHORT_CODE && !input.copy) {
    const code = new Uint8Array(length);
    for (let at = 0; at < length; at++) code[at] = reader.source[start + at];
    return code;
  }
  input.copy ??= { start, buffer: reader.source.slice(start).buffer };
  return new Uint8Array(input.copy.buffer, start - input.copy.start, length);
}

/** Checks the table that ends at the reader's offset. */
function checkHandlers(reader: Reader, table: ExceptionHandler[], code: Targets): void {
  table.forEach((entry, index) => {
    const hasEnd = entry.end === code.length || code.isStart(entry.end);
    if (hasEnd && code.isStart(entry.start) && code.isStart(entry.handler)) return;
    const reason = "the handler or an end of its range is not where an instruction starts";
    const offset = reader.offset - (table.length - index) * handler.size;
    reader.fail("invalid", reason, offset, `exceptionTable[${index}]`);
  });
}

/** Writes the code after its length, and returns its labels unless it is kept as bytes. */
function writeCode(output: Output, { code }: Code, lengthSize: 2 | 4): Labels | undefined {
  const { writer, pool } = output;
  const lengthAt = writer.length;
  writer.claim(lengthSize);
  let labels: Labels | undefined;
  if (Array.isArray(code)) {
    labels = new Labels(writer, output.labelTable);
    new CodeWriter(writer, pool, labels).write(code);
  } else {
    if (!output.hasPool) writer.fail("code that is kept as bytes needs its constantPool", "code");
    writer.bytes(code, "code");
  }
  const length = writer.length - lengthAt - lengthSize;
  // Only a length that does not fit is written, for its error.
  if (lengthSize === 2 && length > 0xffff) writer.u16(length, "code");
  setNumber(writer.claim(0), lengthAt, lengthSize, length);
  return labels;
}
