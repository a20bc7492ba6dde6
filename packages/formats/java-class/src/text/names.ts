import { DecodeError } from "@vm/binary";
import { describeCharacter } from "@vm/asm";
import { parseFieldDescriptor, parseMethodDescriptor } from "../descriptors.js";
import { quote } from "../format.js";
import type { Form } from "./forms.js";
import type { Line, Word } from "./line.js";

// A name without quotes is checked, so that a slip is found at its line. One in quotes is taken as
// it is, and that is how the printer writes whatever the check would refuse.

/** A name of some sort. */
export interface NameForm extends Form<string> {
  /** Checks a word that has been taken, or a part of one, and gives its text. */
  check(line: Line, word: Word): string;
}

const ONE_WORD = /^(?![;.])[^\p{C}\p{Z}"{}]+$/u;
const INVISIBLE = /\p{C}/u;
const CLASS_NAME = /^[^.;[/(]+(?:\/[^.;[/(]+)*$/;
const TYPE = String.raw`\[{0,255}(?:[BCDFIJSZ]|L[^.;[/]+(?:/[^.;[/]+)*;)`;
const FIELD_DESCRIPTOR = new RegExp(`^${TYPE}$`);
const METHOD_DESCRIPTOR = new RegExp(String.raw`^\((?:${TYPE})*\)(?:V|${TYPE})$`);
const SLASHES = "a class is named with slashes, as in java/lang/String";

/** `faultIn` says what is wrong with a name. The `reserved` words mean something else in its place. */
function nameForm(
  what: string,
  faultIn: (name: string) => string | undefined = () => undefined,
  reserved: readonly string[] = [],
): NameForm {
  const keywords = new Set(["none", "=", ":", ...reserved]);
  const check = (line: Line, word: Word): string => {
    if (word.isQuoted) return word.text;
    const invisible = INVISIBLE.exec(word.text);
    const fault = invisible ? `it has ${describeCharacter(invisible[0])}` : faultIn(word.text);
    return fault === undefined ? word.text : line.fail(word, `this is not ${what}: ${fault}`);
  };
  return {
    check,
    read: (line) => check(line, line.next(what)),
    print(name, printing) {
      const isPlain = ONE_WORD.test(name) && !keywords.has(name) && faultIn(name) === undefined;
      return printing.spend(isPlain ? name : quote(name));
    },
  };
}

function faultInDescriptor(descriptor: string, isMethod: boolean): string | undefined {
  if ((isMethod ? METHOD_DESCRIPTOR : FIELD_DESCRIPTOR).test(descriptor)) return undefined;
  try {
    (isMethod ? parseMethodDescriptor : parseFieldDescriptor)(descriptor);
    return /\[\d/.test(descriptor) ? "an array's type has no size" : SLASHES;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return `${error.reason} at character ${error.offset + 1}`;
  }
}

function faultInClass(name: string): string | undefined {
  if (name.startsWith("[")) return faultInDescriptor(name, false);
  return CLASS_NAME.test(name) ? undefined : SLASHES;
}

function faultInMember(name: string): string | undefined {
  const found = /[.;[/(]/.exec(name);
  return found ? `it has "${found[0]}"` : undefined;
}

const MODULE_WORDS = ["open", "transitive", "static", "synthetic", "mandated"];
const CLASS_WORDS = ["all", "at", "Field", "Method", "InterfaceMethod"];
const faultInModule = (name: string): string | undefined =>
  /^0x/.test(name) ? "it is a number" : undefined;

export const anyName = nameForm("a name");
export const memberName = nameForm("a name", faultInMember);
export const moduleName = nameForm("a module", faultInModule, MODULE_WORDS);
export const packageName = nameForm(
  "a package",
  (name) => (CLASS_NAME.test(name) ? faultInModule(name) : "it is named with slashes, as in a/b"),
  MODULE_WORDS,
);
export const fieldDescriptor = nameForm("a type's descriptor", (name) =>
  faultInDescriptor(name, false),
);
export const methodDescriptor = nameForm("a method's descriptor", (name) =>
  faultInDescriptor(name, true),
);

export const declaredClassName = nameForm("a class", faultInClass, CLASS_WORDS);

export const className: NameForm = {
  ...declaredClassName,
  read: (line) => className.check(line, line.next("a class")),
  check(line, word) {
    line.diagnostics.symbols?.use(word, word.text, undefined, "type");
    return declaredClassName.check(line, word);
  },
};

/** Text that is always in quotes. */
export const quotedText: Form<string> = {
  print: (text, printing) => printing.spend(quote(text)),
  read: (line) => (line.quoted() ?? line.expected("quoted text")).text,
};

/** A part of a word that has no quotes. */
export function partOf(word: Word, start: number, end = word.length): Word {
  const text = word.text.slice(start, end);
  return { text, offset: word.offset + start, length: text.length, isQuoted: false };
}
