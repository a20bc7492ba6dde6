import type { Analysis, AnalyzedSource, Source, Vocabulary } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";
import type { Folder, Options } from "./adapter.js";
import { insertsOf } from "./adapters/edison-inserts.js";

/**
 * Finds what an editor needs to know of a source. Of the options it reads those that `vm asm`
 * takes. It throws an `OptionError` for a value that decides no language, such as a `cpu` of 9.
 */
export type Analyzer = (source: Source, options?: Options) => AnalyzedSource;

/** A system's `/vocabulary` entry. */
interface Library<Settings> {
  analyze(source: Source, settings: Settings): Analysis;
  vocabularyOf(source: Source, settings: Settings): Vocabulary;
}

const LOADERS: Partial<Record<string, () => Promise<Analyzer>>> = {
  back: async () => plain(await import("@vm/back/vocabulary")),
  brb: async () => plain(await import("@vm/brb/vocabulary")),
  corewar: async () =>
    withOptions(await import("@vm/corewar/vocabulary"), ({ originalErrors }) => ({
      originalErrors,
    })),
  "cpu-v5": async () => withOptions(await import("@vm/cpu-v5/vocabulary"), ({ cpu }) => ({ cpu })),
  eci: async () => plain(await import("@vm/eci-vm/vocabulary")),
  edison: async () => withOptions(await import("@vm/edison/vocabulary"), insertsOf),
  "erlang-term": async () => plain(await import("@vm/erlang-term/vocabulary")),
  isa16: async () => plain(await import("@vm/isa16/vocabulary")),
  "java-class": async () => plain(await import("@vm/java-class/vocabulary")),
  meld: async () => plain(await import("@vm/meld-vm/vocabulary")),
  niki: async () => plain(await import("@vm/niki/vocabulary")),
  nxt: async () => plain(await import("@vm/nxt-vm/vocabulary")),
  "p-machine": async () => withOptions(await import("@vm/p-machine/vocabulary"), forPMachine),
  "robot-cpu": async () => plain(await import("@vm/robot-cpu/vocabulary")),
  violet: async () => withOptions(await import("@vm/violet-vm/vocabulary"), forViolet),
};

/** Loads a system's assembler and vocabulary, but not its machine. Undefined if it has no source. */
export async function loadAnalyzer({ id }: SystemDescription): Promise<Analyzer | undefined> {
  return LOADERS[id]?.();
}

function plain(library: Library<undefined>): Analyzer {
  return withOptions(library, () => undefined);
}

/** The library checks the values of its options itself. */
function withOptions<Settings>(
  library: Library<Settings>,
  settingsOf: (options: Options) => object | undefined,
): Analyzer {
  return (source, options = {}) => {
    const settings = settingsOf(options) as Settings;
    const vocabulary = library.vocabularyOf(source, settings);
    return { source, vocabulary, ...library.analyze(source, settings) };
  };
}

function forPMachine(options: Options): object {
  const { edition, byteOrder, directoryOrder, booleans, start, stackSize } = options;
  const directoryIntegers = options.directoryIntegers && Number(options.directoryIntegers);
  return { edition, byteOrder, directoryIntegers, directoryOrder, booleans, start, stackSize };
}

function forViolet({ id, transition, response, audio }: Options): object {
  const folder = audio as Folder | undefined;
  return { id, transition, response, readFile: folder && ((path: string) => folder.read(path)) };
}
