import type { Assembly } from "@vm/asm";
import * as java from "@vm/java-class";
import * as jeff from "@vm/jeff";
import type { Input, Options } from "../adapter.js";
import { BlamedInput, InputError, withInput } from "../errors.js";

const NAMES_SHOWN = 3;
const IN_ARCHIVE = "!/";
/** A module's declaration, and the classes that a jar has for later releases of Java. */
const NOT_FOR_JEFF = /\/module-info\.class$|!\/META-INF\/versions\//;

interface Settings {
  strip?: boolean;
  integerOrder?: jeff.Endianness;
  floatOrder?: jeff.Endianness;
}

/** Converts class files, and the classes in archives, to one JEFF file. */
export function convertToJeff(inputs: Input[], options: Options): Assembly {
  const { strip, integerOrder, floatOrder = integerOrder } = options as Settings;
  const sources = inputs.filter(isWanted);
  if (sources.length === 0) throw new InputError("there is no class to convert");
  const files = sources.map((input) =>
    withInput(input, () => java.decode(input.bytes, { instructions: true })),
  );
  try {
    const byteOrder = { integers: integerOrder, floats: floatOrder };
    const bytes = jeff.encode(jeff.fromClassFiles(files, { strip, byteOrder }));
    return { bytes, warnings: warnOfLeftOut(inputs.filter((input) => !isWanted(input))) };
  } catch (error) {
    if (!(error instanceof jeff.ClassError)) throw error;
    const source = sources[files.findLastIndex(({ name }) => name === error.className)];
    // The path is that of a model which the user has not seen.
    throw new BlamedInput(source.name, new InputError(error.reason));
  }
}

function isWanted({ name }: Input): boolean {
  return !name.includes(IN_ARCHIVE) || (name.endsWith(".class") && !NOT_FOR_JEFF.test(name));
}

function warnOfLeftOut(inputs: Input[]): Assembly["warnings"] {
  const names = inputs
    .map(({ name }) => name.slice(name.lastIndexOf(IN_ARCHIVE) + IN_ARCHIVE.length))
    .filter((name) => name !== "META-INF/MANIFEST.MF");
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  const message = `JEFF has no place for ${names.slice(0, NAMES_SHOWN).join(", ")}${more}`;
  return [{ severity: "warning", message }];
}
