import {
  analyzeWith,
  assembleDialect,
  DEFAULT_DIRECTIVES,
  formatListing,
  sourceMapOf,
  type Analysis,
  type Layout,
  type ProgramAssembly,
  type SourceInput,
  type StatementReader,
  type Token,
  type TokenReader,
} from "@vm/asm";
import { checkOptions } from "@vm/machine";
import {
  hex,
  INSTRUCTION_SIZE,
  MEMORY_SIZE,
  resetAddress,
  versionOf,
  type CpuOptions,
  type Version,
} from "./architecture.js";
import { decode } from "./decode.js";
import { spreadSourceMap, type SpreadSourceMap } from "./deprecated.js";
import { writeInstruction } from "./encode.js";
import type { Image } from "./model.js";
import { OPERATIONS, type Operation } from "./opcodes.js";
import { readOperands } from "./operands.js";

/** A memory image, with what its source says of it. {@link assemble} returns one. */
export interface Program extends ProgramAssembly<Image>, SpreadSourceMap {
  /** The version of the CPU that it is for. */
  cpu: number;
  /** Each line with its address and bytes. */
  listing(): string;
}

const DOUBLE = /[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?\b|nan\b)/iy;
const DOUBLE_SIZE = 8;

/**
 * Assembles a source into a memory image. Statements start at the reset address, which is 0x0100
 * from v3 on. Throws one `SourceError` with all of the source's errors.
 */
export function assemble(source: SourceInput, options: CpuOptions = {}): Program {
  checkOptions(options, ["cpu"]);
  const version = versionOf(options);
  const readers = OPERATIONS.map((operation): [string, StatementReader] => [
    operation.mnemonic,
    instructionReader(operation, version),
  ]);
  const assembled = assembleDialect(source, {
    sections: { memory: { start: resetAddress(version), end: MEMORY_SIZE } },
    littleEndian: true,
    instructions: Object.fromEntries(readers),
    directives: { ...DEFAULT_DIRECTIVES, ".double": readDoubles },
  });
  const bytes = assembled.images.memory;
  const sourceMap = sourceMapOf(assembled);
  return {
    bytes,
    model: decode(bytes, { cpu: options.cpu }),
    cpu: version,
    warnings: assembled.warnings,
    sourceMap,
    ...spreadSourceMap(sourceMap),
    listing: () => formatListing(assembled),
  };
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(source: SourceInput, options: CpuOptions = {}): Analysis {
  return analyzeWith(source, (input) => assemble(input, options));
}

function instructionReader(operation: Operation, version: Version): StatementReader {
  const { mnemonic, since } = operation;
  return (tokens, layout, first) => {
    if (since > version)
      tokens.fail(first, `${mnemonic} needs CPU v${since}, and this is v${version}`);
    const { registers, immediate } = readOperands(tokens, operation, version);
    layout.emit(tokens.since(first), {
      size: INSTRUCTION_SIZE,
      write(writer, place) {
        if (place.address % INSTRUCTION_SIZE !== 0) {
          const address = hex(place.address);
          place.warn(first, `this is at ${address}, where it cannot run; put ".align 8" before it`);
        }
        const imm32 = immediate?.(place);
        writeInstruction(writer, { type: "instruction", mnemonic, ...registers, imm32 });
      },
    });
  };
}

function readDoubles(tokens: TokenReader, layout: Layout, first: Token): void {
  const values = tokens.list(() => {
    const { text } = tokens.match(DOUBLE) ?? tokens.expected("a floating-point number");
    return Number(text.replace(/inf.*/i, "Infinity"));
  });
  layout.emit(tokens.since(first), {
    size: DOUBLE_SIZE * values.length,
    write: (writer) => values.forEach((value) => writer.f64(value)),
  });
}
