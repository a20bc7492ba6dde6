import { SourceMapBuilder, type Source, type SourceMap } from "@vm/asm";
import type { Span } from "@vm/binary";
import type { DecodedClassFile, Instruction } from "../model/index.js";
import type { StatedClass } from "./read-class.js";

/** An address is an offset in the class file. A label is named after its method: `abs(I)I:done`. */
export function sourceMapOf(
  source: Source,
  { file, codes, places }: StatedClass,
  model: DecodedClassFile,
  spans: Span[],
): SourceMap {
  const codeSpans = spans.filter(({ path }) => path.endsWith(".code"));
  const spanOf = new Map(codeSpans.map((span) => [span.path, span]));
  const indexes = new Map(file.methods.map((method, index) => [method, index]));

  const map = new SourceMapBuilder(source);
  for (const { method, code, labels } of codes) {
    const [index, position] = [indexes.get(method) as number, method.attributes.indexOf(code)];
    const span = spanOf.get(`methods[${index}].attributes[${position}].code`);
    const written = model.methods[index].attributes[position];
    if (!span || written.kind !== "Code") continue;

    // A branch that has grown moves what follows it, so the offsets are those of the file.
    const addresses = new Map<number | undefined, number>();
    (code.code as Instruction[]).forEach((instruction, at) => {
      const address = span.offset + (written.code[at].pc as number);
      const range = places.of(instruction);
      addresses.set(instruction.pc, address);
      if (range) map.statement(address, range.offset);
    });
    for (const [name, pc] of labels) {
      const address = addresses.get(pc) ?? span.offset + span.length;
      map.label(`${method.name}${method.descriptor}:${name}`, address);
    }
  }
  return map.finish();
}
