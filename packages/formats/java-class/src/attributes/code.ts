import { CodeReader } from "../code/read.js";
import { CodeWriter } from "../code/write.js";
import { list, pc, struct, u16, u32, u8, type Codec, type Output } from "../codec.js";
import { MAX_CODE_LENGTH } from "../limits.js";
import type { Attribute, AttributeOf, Code, ExceptionHandler } from "../model/index.js";
import { className, optional } from "../references.js";

const handler = struct<ExceptionHandler>({
  start: pc,
  end: pc,
  handler: pc,
  catchType: optional(className),
});
const handlers = list(handler);

/** The Code attribute, given the codec of its own attributes. */
export function codeAttribute(attributes: Codec<Attribute[]>): Codec<AttributeOf<"Code">> {
  return {
    size: 8,
    read(input) {
      const { reader } = input;
      const [slots, size] = widths(input.hasShortCode);
      const maxStack = slots.read(input, "maxStack");
      const maxLocals = slots.read(input, "maxLocals");
      const length = size.read(input, "codeLength");
      if (length > MAX_CODE_LENGTH) {
        const reason = `expected at most ${MAX_CODE_LENGTH} bytes of code, found ${length}`;
        reader.fail("invalid", reason, reader.offset - size.size, "codeLength");
      }

      let codeReader: CodeReader | undefined;
      const code = input.wantsInstructions
        ? reader.region(length, () => (codeReader = new CodeReader(input)).readAll())
        : reader.bytes(length, "code");
      const tableStart = reader.offset + 2;
      const exceptionTable = handlers.read(input, "exceptionTable");
      const bad = codeReader ? findStrayHandler(exceptionTable, codeReader, length) : -1;
      if (bad >= 0) {
        const reason = "the handler or an end of its range is not where an instruction starts";
        reader.fail("invalid", reason, tableStart + bad * handler.size, `exceptionTable[${bad}]`);
      }
      const own = attributes.read(input, "attributes");
      return { kind: "Code", maxStack, maxLocals, code, exceptionTable, attributes: own };
    },
    write(output, value) {
      const [slots, size] = widths(output.hasShortCode);
      slots.write(output, value.maxStack, "maxStack");
      slots.write(output, value.maxLocals, "maxLocals");
      const { writer } = output;
      const lengthAt = writer.length;
      writer.zeros(size.size);
      const inner = writeCode(output, value.code);
      const length = writer.length - lengthAt - size.size;
      writer.patch(lengthAt, () => size.write(output, length, "code"));
      handlers.write(inner, value.exceptionTable, "exceptionTable");
      attributes.write(inner, value.attributes, "attributes");
    },
  };
}

function widths(hasShortCode: boolean): [slots: Codec<number>, length: Codec<number>] {
  return hasShortCode ? [u8, u16] : [u16, u32];
}

function findStrayHandler(table: ExceptionHandler[], code: CodeReader, length: number): number {
  return table.findIndex(
    ({ start, end, handler }) =>
      !code.isStart(start) || !code.isStart(handler) || !(end === length || code.isStart(end)),
  );
}

/** Returns the output for the tables that point into this code. */
function writeCode(output: Output, code: Code["code"]): Output {
  const { writer, pool } = output;
  if (Array.isArray(code)) {
    const written = new CodeWriter(writer, pool, code);
    return { ...output, locate: (label, name) => written.locate(label, name) };
  }
  if (!output.hasPool) writer.fail("code that is kept as bytes needs its constantPool", "code");
  writer.bytes(code, "code");
  return output;
}
