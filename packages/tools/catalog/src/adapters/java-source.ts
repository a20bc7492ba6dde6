import { Source } from "@vm/asm";
import { assemble, disassembleExact, type Hierarchy } from "@vm/java-class";
import type { Adapter, Format, Input, Options } from "../adapter.js";

/** The parts of Java's adapter that read source, given where each source finds other classes. */
export function javaSource(
  format: Pick<Format, "summarize">,
  hierarchyFor: (input: Input, options: Options) => Hierarchy | undefined,
): Required<Pick<Adapter, "assemble" | "language">> {
  const build = (input: Input, options: Options = {}): ReturnType<typeof assemble> =>
    assemble(new Source(input.bytes, input.name), { hierarchy: hierarchyFor(input, options) });
  return {
    assemble: build,
    language: {
      summarize: (input) => format.summarize(build(input).model),
      reformat: (input) => disassembleExact(build(input).model),
    },
  };
}
