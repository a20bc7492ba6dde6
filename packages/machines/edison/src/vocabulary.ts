import { describeLines, lastLineOf, Source, termOf, termsOf } from "@vm/asm";
import type { Naming, SourceInput, Term, Vocabulary } from "@vm/asm";
import { OLDER_NAMES } from "./assembler/devices.js";
import { DEVICE_MEANINGS, meaningOf, REGISTER_MEANINGS } from "./assembler/meanings.js";
import { ALIASES } from "./assembler/parser.js";
import { DEVICES, isBuiltIn, registersOf, type Device, type ModuleType } from "./registers.js";
import { Action, Kind, tokenSet, type Form, type Slot } from "./tokens.js";

export { analyze } from "@vm/edison";

const DEVICE = /^[ \t]*DEVICE[ \t,]+([\w-]+)[ \t,]+(\d+|0x[\da-fA-F]+)(?:[ \t,]+([^\s,#]+))?/gm;
const SECTION = /^[ \t]*BEGIN\b/gm;

const WRITTEN: Record<Kind, string> = {
  [Kind.Constant]: "$constant",
  [Kind.Accumulator]: "%acc",
  [Kind.Register]: "%register",
  [Kind.ByteVariable]: "@byte",
  [Kind.WordVariable]: "@word",
  [Kind.Branch]: ":label",
};

/** The words of a listing, for an editor. Its registers are those of the source's devices. */
export function vocabularyOf(source: SourceInput = ""): Vocabulary {
  const statements = [...listInstructions(), ...listDirectives()];
  const registers = devicesIn(Source.from(source).text).flatMap(listRegisters);
  const accumulator = termOf("register", "%acc", REGISTER_MEANINGS._cpu.acc);
  const keywords = termsOf("keyword", {
    MAIN: "The section at which the program starts.",
    EVENT: "A handler, which starts whenever a register, masked, has a value.",
    FIRMWARE: "The one section of a firmware image.",
    TOKENS: "The file is a listing.",
    BINARY: "The file's bytes go in as they are.",
  });
  const fixed = {
    ...Object.fromEntries(keywords.map((term) => [term.name, [term]])),
    type: termsOf("type", DEVICE_MEANINGS),
    acc: [accumulator, ...registers.filter(({ name }) => name === "%_cpu:acc")],
    register: [accumulator, ...registers],
    byte: [variablesOf("DATB")],
    word: [variablesOf("DATW")],
  };
  const grammar = { statements, margin: /^/, separator: /[\s,]+/ };
  return {
    terms: describeLines({ ...grammar, operands: fixed }).terms,
    word: /[^\s,#"]+/,
    comment: /#.*/,
    quoted: /"(?:[^"\\\n]|\\.)*"?|'.'/,
    expect(before) {
      const section = `section ${before.match(SECTION)?.length ?? 0}`;
      const operands = { ...fixed, label: [labelsOf(), labelsOf(section)], global: [labelsOf()] };
      const line = lastLineOf(before).replaceAll(",", " ");
      // Nothing follows a label in its line.
      return /^\s*:/.test(line) ? [] : describeLines({ ...grammar, operands }).expect(line);
    },
  };
}

function variablesOf(directive: string): Naming {
  return ({ kind, name }, declaration) =>
    kind === "variable" && declaration.includes(directive) ? `@${name}` : undefined;
}

function labelsOf(section?: string): Naming {
  return ({ kind, name, scope }) =>
    kind === "label" && scope === section ? `${section ? ":" : "::"}${name}` : undefined;
}

function listInstructions(): Term[] {
  const terms = Array.from(tokenSet("edpy").byMnemonic, ([name, all]) => {
    const forms = all.filter(({ action }) => action !== Action.Mismatch);
    return termOf("instruction", name, [formatOperands(forms), meaningOf(forms[0])]);
  });
  const aliases = [...ALIASES].flatMap(([alias, real]) =>
    terms
      .filter(({ name }) => name === real)
      .map((term) => ({
        ...term,
        name: alias,
        usage: term.usage.map((usage) => usage.replace(real, alias)),
        meaning: `${term.meaning} It is another name for ${real}.`,
      })),
  );
  return [...terms, ...aliases];
}

function formatOperands(forms: Form[]): string {
  const [{ action, slots }] = forms;
  if (action === Action.Copy) return `${WRITTEN[slots[0].kind]} length value …`;
  const written = ({ kind, isCount }: Slot): string => (isCount ? "number" : WRITTEN[kind]);
  return slots
    .map((_, at) => {
      const kinds = new Set(forms.map((form) => written(form.slots[at])));
      if (kinds.has(WRITTEN[Kind.Register])) kinds.delete(WRITTEN[Kind.Accumulator]);
      return [...kinds].join("|");
    })
    .join(" ");
}

function listDirectives(): Term[] {
  const declare = (unit: string): [string, string, string] => [
    "name address",
    "name address length value …",
    `Declares ${unit}s, and copies any values to them here. With * the assembler picks the address or the length.`,
  ];
  return termsOf("directive", {
    VERSION: [
      "major minor",
      'Says what the image is for: "6, 0" is a program for EdPy\'s firmware.',
    ],
    DEVICE: ["type module name", "Names a module, so that its registers can be written by name."],
    LIMITS: ["bytes words lcd handlers size", "Says how much the robot has room for."],
    RESERVB: ["address length", "Keeps byte variables from being placed at some addresses."],
    RESERVW: ["address length", "Keeps word variables from being placed at some addresses."],
    BEGIN: ["MAIN", "MAIN ::global", "EVENT %register mask value", "FIRMWARE", "Opens a section."],
    END: ["MAIN", "EVENT", "FIRMWARE", 'Closes a section. It adds no "stop".'],
    EVENT: ["::global %register mask value", "Makes a label the handler of an event."],
    DATB: declare("byte"),
    DATW: declare("word"),
    BINB: ["value …", "Places bytes as they are."],
    INSERT: ["TOKENS file", "BINARY file", "Reads another file at this place."],
    FINISH: "Marks the end of the listing, and does nothing.",
  });
}

function devicesIn(text: string): Device[] {
  const declared = Array.from(text.matchAll(DEVICE)).flatMap(([, type, number, name]) => {
    const module = Number(number);
    const given = name as string | undefined;
    if (!Object.hasOwn(DEVICE_MEANINGS, type)) return [];
    return { type: type as ModuleType, module, name: given ?? module.toString(16) };
  });
  return [...declared, ...DEVICES.filter(({ type }) => isBuiltIn(type))];
}

function listRegisters({ type, module, name: owner }: Device): Term[] {
  const meanings: Record<string, string> = REGISTER_MEANINGS[type];
  return Object.entries(registersOf(type)).map(([name, [offset, size, access]]) => {
    const [high, low] = [module, offset].map((digit) => digit.toString(16));
    const older = Object.entries(OLDER_NAMES[type] ?? {}).filter(([, newer]) => newer === name);
    const spellings = [name, low, ...older.map(([old]) => old)];
    const aliases = [owner, high].flatMap((each) => spellings.map((own) => `%${each}:${own}`));
    const facts = [`%${high}${low}`, `${8 * size} bits`, ...(access ? [access] : [])].join(", ");
    const term = termOf("register", `%${owner}:${name}`, `${meanings[name]} (${facts})`);
    return { ...term, aliases: [...aliases, `%${high}${low}`] };
  });
}
