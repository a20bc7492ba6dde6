import type { Assembly } from "@vm/asm";
import * as java from "@vm/java-class";
import * as jeff from "@vm/jeff";
import type { Input, Options } from "../adapter.js";
import { BlamedInput, InputError, withInput } from "../errors.js";

const NAMES_SHOWN = 3;
const IN_ARCHIVE = "!/";

interface Settings {
  strip?: boolean;
  integerOrder?: jeff.Endianness;
  floatOrder?: jeff.Endianness;
}

/** Converts class files, and the classes in archives, to one JEFF file. */
export function convertToJeff(inputs: Input[], options: Options): Assembly {
  const { strip, integerOrder, floatOrder = integerOrder } = options as Settings;
  const { classes, leftOut } = jeff.chooseJarEntries(inputs.flatMap(entryOf));
  const chosen = new Set(classes.map(({ input }) => input));
  const sources = inputs.filter((input) => chosen.has(input) || !input.name.includes(IN_ARCHIVE));
  if (sources.length === 0) throw new InputError("there is no class to convert");
  const warnings = warnOfLeftOut(leftOut.map(({ name }) => name));
  const files = sources.map((input) => withInput(input, () => readClass(input, warnings)));
  try {
    const byteOrder = { integers: integerOrder, floats: floatOrder };
    const bytes = jeff.encode(jeff.fromClassFiles(files, { strip, byteOrder }));
    return { bytes, warnings };
  } catch (error) {
    if (!(error instanceof jeff.ClassError)) throw error;
    const source = sources[files.findLastIndex(({ name }) => name === error.className)];
    // The path is that of a model which the user has not seen.
    throw new BlamedInput(source.name, new InputError(error.reason));
  }
}

/** A class that the JVM would load is converted, with a warning for each attribute that is junk. */
function readClass({ name, bytes }: Input, warnings: Assembly["warnings"]): java.ClassFile {
  const damage: java.DecodeError[] = [];
  const file = java.decode(bytes, { instructions: true, warnings: damage });
  // Without `warnings`, this refuses what the JVM refuses.
  if (damage.length > 0) java.decode(bytes, { instructions: true });
  for (const { message } of damage) {
    warnings.push({ severity: "warning", message: `${name}: ${message}; it is left out` });
  }
  return file;
}

/** An input with its path in its archive, or nothing if it is a file of its own. */
function entryOf(input: Input): { name: string; input: Input }[] {
  const at = input.name.lastIndexOf(IN_ARCHIVE);
  return at < 0 ? [] : [{ name: input.name.slice(at + IN_ARCHIVE.length), input }];
}

function warnOfLeftOut(names: string[]): Assembly["warnings"] {
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  const message = `JEFF has no place for ${names.slice(0, NAMES_SHOWN).join(", ")}${more}`;
  return [{ severity: "warning", message }];
}
