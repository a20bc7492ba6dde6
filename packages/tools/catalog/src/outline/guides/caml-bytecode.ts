import { countOf } from "@vm/asm";
import type { PathStep, Span } from "@vm/binary";
import * as caml from "@vm/caml-bytecode";
import { describeSection } from "../../adapters/caml-summary.js";
import type { Guide } from "../guide.js";
import type { Part, Parts } from "../part.js";
import { functionOf, Run, sliceOf } from "../run.js";
import type { SpanTable } from "../span-table.js";
import { lazily, MARSHAL_READING, VALUE_LISTING } from "./caml-marshal.js";

const [PROGRAM, UNIT] = ["CODE.instructions", "units[].instructions"];
const WORD_SIZE = 4;
/** The debugging events of more instructions would take too much of a page's memory. */
const MOST_WITH_SOURCE_LINES = 100_000;

export const guide: Guide<caml.CamlFile> = {
  scopes: [PROGRAM, UNIT],
  decode: lazily(caml.decode),

  read(file) {
    const sections = file.kind === "executable" ? file.sections : [];
    const modules = caml.listModules(file);
    const code = caml.findSection(file, "CODE")?.instructions;
    const total = modules.reduce((sum, { start, end }) => sum + end - start, 0);
    const sourceLines = total <= MOST_WITH_SOURCE_LINES;
    const known = new Map<caml.CamlModule, caml.CodeRange[]>();

    const sectionAt = (name: PathStep, repeat: number): caml.Section | undefined =>
      sections.filter((each) => nameOf(each) === name).at(repeat);

    function functionsOf(module: caml.CamlModule, instructions: Parts): Part[] {
      const ranges = known.get(module) ?? module.listFunctions();
      known.set(module, ranges);
      return ranges.map(({ name, start, end }) => functionOf(name, instructions, start, end));
    }

    function moduleOf(module: caml.CamlModule, instructions: Parts): Part {
      const own = sliceOf(instructions, module.start, module.end);
      const size = countOf(own.length, "instruction");
      return new Run(module.name, "scope", own, size, () => functionsOf(module, instructions));
    }

    return {
      list:
        file.kind === "interface"
          ? VALUE_LISTING
          : (places) => caml.disassemble(file, { places, sourceLines }),
      hides: (field, key) => MARSHAL_READING.hides(field) || /^(sections|id|kind)$/.test(key),

      *moreSpans(table) {
        const units = "units" in file ? file.units : [];
        yield* spansOf(code ?? [], PROGRAM, table);
        for (const [at, { instructions }] of units.entries())
          yield* spansOf(instructions, `units[${at}].instructions`, table);
      },

      memberOf({ parent, shape, value }, step, repeat) {
        if (shape === "DBUG.modules[]" && typeof step === "number")
          return [(value as { values: unknown[] }).values, step];
        const section = parent ? undefined : sectionAt(step, repeat);
        if (section && "content" in section) return [section, "content"];
        return section && [sections, sections.indexOf(section)];
      },

      describe(field) {
        const { parent, step, node = 0, study } = field;
        const section = parent?.parent ? undefined : sectionAt(step, study.table.repeatOf(node));
        return section ? describeSection(section) : MARSHAL_READING.describe(field);
      },

      children(field, usual) {
        if (code && field.value === code) return modules.map((module) => moduleOf(module, usual));
        if (field.shape === UNIT) return functionsOf(modules[Number(field.parent?.step)], usual);
        return MARSHAL_READING.children(field, usual);
      },
    };
  },
};

function* spansOf(code: caml.Instruction[], path: string, table: SpanTable): Generator<Span> {
  const node = table.find(path);
  if (node === undefined) return;
  const [{ offset }, addresses] = [table.spanOf(node), caml.addressesOf(code)];
  for (let at = 0; at < code.length; at++) {
    const length = WORD_SIZE * (addresses[at + 1] - addresses[at]);
    yield { offset: offset + WORD_SIZE * addresses[at], length, path: `${path}[${at}]` };
  }
}

function nameOf(section: caml.Section): string {
  return section.id === "raw" ? section.name : section.id;
}
