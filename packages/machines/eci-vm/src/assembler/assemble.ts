import * as kit from "@vm/asm";
import { paddingFor } from "@vm/binary";
import { decode } from "../elf/codec.js";
import { link } from "../elf/load.js";
import type { ElfFile } from "../elf/model.js";
import { MAX_INITIALIZED_SIZE, MAX_SIZE } from "../elf/rules.js";
import { MAX_CODE_SIZE } from "../machine/resources.js";
import { DATA_BASE_ADDRESS, roundToWord, type Program } from "../program.js";
import { ERRORS, ROUTINES, SYSTEM_CALLS } from "../system-numbers.js";
import { instructionReaders } from "./instructions.js";

/** An ELF file and what a debugger needs of its source. {@link assemble} returns one. */
export interface EciAssembly extends kit.ProgramAssembly<ElfFile> {
  /** A listing of each source line with its address and bytes. */
  listing(): string;
}

/** The label at which a client starts, unless `.entry` says otherwise. */
const START_LABEL = "_start";

/** Turns source text into an ELF file. Throws one `SourceError` with all of its errors. */
export function assemble(source: kit.SourceInput): EciAssembly {
  const settings = { isExact: false };
  let entry: number | undefined;

  const directives: Record<string, kit.StatementReader> = {
    ...kit.DEFAULT_DIRECTIVES,
    ".half": kit.dataDirective(2),
    ".word": kit.dataDirective(4),
    ".text": kit.sectionDirective("text"),
    ".data": kit.sectionDirective("data"),
    ".bss"(_, layout, first) {
      layout.section = "data";
      layout.reserve(first, (place) => paddingFor(place.address, 4));
    },
    ".exact"() {
      settings.isExact = true;
    },
    ".entry"(tokens, layout, first) {
      const address = kit.readExpression(tokens);
      layout.emit(tokens.since(first), {
        size: 0,
        write(_, place) {
          if (entry !== undefined) place.fail(first, "the entry point is already set");
          entry = place.integer(address, 0, 2 ** 32 - 1, "the entry point");
        },
      });
    },
  };

  const assembled = kit.assembleDialect(source, {
    sections: {
      text: { end: MAX_CODE_SIZE },
      data: {
        origin: DATA_BASE_ADDRESS,
        end: DATA_BASE_ADDRESS + MAX_SIZE,
        storedEnd: DATA_BASE_ADDRESS + MAX_INITIALIZED_SIZE,
      },
    },
    littleEndian: true,
    constants: listConstants(),
    directives,
    instructions: instructionReaders(settings),
  });
  const { images, labels, warnings } = assembled;
  entry ??= labels.get(START_LABEL);
  const bytes = link({ code: images.text, entry, ...splitData(assembled) });
  let model: ElfFile | undefined;
  return {
    bytes,
    // Most callers want only the bytes, so the model is made when it is first read.
    get model() {
      return (model ??= decode(bytes));
    },
    warnings,
    sourceMap: kit.sourceMapOf(assembled),
    listing: () => kit.formatListing(assembled),
  };
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(source: kit.SourceInput): kit.Analysis {
  return kit.analyzeWith(source, assemble);
}

function listConstants(): Record<string, number> {
  const routines = Object.entries(ROUTINES).map(([name, number]): [string, number] => [
    `CLIB_${name.toUpperCase()}`,
    number,
  ]);
  return { ...SYSTEM_CALLS, ...ERRORS, ...Object.fromEntries(routines), DATA_BASE_ADDRESS };
}

/** Space that is reserved after the last value takes no room in the file. */
function splitData({ images, statements }: kit.Assembled): Pick<Program, "data" | "bssSize"> {
  const end = statements
    .filter(({ section }) => section === "data")
    .reduce(
      (last, { address, bytes }) => Math.max(last, address + bytes.length),
      DATA_BASE_ADDRESS,
    );
  const data = images.data.subarray(0, roundToWord(end - DATA_BASE_ADDRESS));
  return { data, bssSize: images.data.length - data.length };
}
