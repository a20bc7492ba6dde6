import { DecodeError } from "@vm/binary";
import { parseSignature, spellSignature } from "../signatures.js";
import { withDots, withSlashes } from "./renaming.js";

/** A package goes where this class of it goes. */
const PACKAGE_INFO = "/package-info";
const CLASS_ENDING = ".class";
export const SERVICE_FILE = /^(META-INF\/services\/)([^/]+)$/;
const CLASS_IN_DESCRIPTOR = /L([^;]+);/g;

// The shapes of a whole string that may name something. In the recipe of a concatenation, \x01
// stands for a value that is put in at run time.
/* eslint-disable no-control-regex */
const TYPE = /^[[(<L].*;/;
const DOTTED_ARRAY = /^(\[+L)([^/;]+);$/;
const PATH = /^(\/?)([^\s/;:]+\/[^\s;:]*)$/;
const DOTTED = /^[\p{L}\p{N}_$]+\.[\p{L}\p{N}_$.\x01-]*$/u;
const FIRST_TWO_WORDS = /^\/?(([^/]+)\/[^/\x01][^/]*)/;
const OPEN_END = /\.(\x01.*)?$/;
/* eslint-enable no-control-regex */
const HAS_CAPITALIZED_WORD = /[./]\p{Lu}/u;

/** Gives each kind of text that holds the names of classes its new form. */
export class Renamer {
  /** Whether any name has been changed so far. */
  hasChanged = false;
  /** The signatures that could not be parsed, and were left as they are. */
  readonly malformed = new Set<string>();
  readonly #rename: (name: string) => string;
  readonly #knownPaths: ReadonlySet<string> | undefined;

  constructor(rename: (name: string) => string, knownPaths?: ReadonlySet<string>) {
    this.#rename = rename;
    this.#knownPaths = knownPaths;
  }

  /** Such as `a/b/C`, or the descriptor that names an array class. */
  readonly className = (name: string): string => {
    if (name.startsWith("[")) return this.descriptor(name);
    const renamed = this.#rename(name);
    this.hasChanged ||= renamed !== name;
    return renamed;
  };

  readonly packageName = (name: string): string => {
    const renamed = this.className(name + PACKAGE_INFO);
    return renamed.slice(0, Math.max(0, renamed.lastIndexOf("/")));
  };

  descriptor(descriptor: string): string {
    return descriptor.replace(
      CLASS_IN_DESCRIPTOR,
      (_, name: string) => `L${this.className(name)};`,
    );
  }

  signature(signature: string): string {
    const renamed = this.#trySignature(signature);
    if (renamed === undefined) this.malformed.add(signature);
    return renamed ?? signature;
  }

  /** A file or a folder on the class path, such as `a/b/C.class`, `a/b/notes.txt` or `a/b/`. */
  path(path: string): string {
    if (path.endsWith(CLASS_ENDING)) {
      return this.className(path.slice(0, -CLASS_ENDING.length)) + CLASS_ENDING;
    }
    const service = SERVICE_FILE.exec(path);
    if (service) return service[1] + this.dottedName(service[2]);
    const slash = path.lastIndexOf("/");
    if (slash <= 0) return path;
    const folder = this.packageName(path.slice(0, slash));
    return folder === "" ? path.slice(slash + 1) : folder + path.slice(slash);
  }

  /** A class as `Class.forName` takes it, such as `a.b.C`. */
  dottedName(name: string): string {
    const internal = withSlashes(name);
    const renamed = this.className(internal);
    return renamed === internal ? name : withDots(renamed);
  }

  /** A string, which changes only if it is as a whole the name of a class, a package or a file. */
  string(text: string): string {
    const array = DOTTED_ARRAY.exec(text);
    if (array) return `${array[1]}${this.dottedName(array[2])};`;
    if (!DOTTED.test(text)) return this.#isCoincidence(text) ? text : this.internalText(text);
    const end = OPEN_END.exec(text)?.[0] ?? "";
    const name = withSlashes(text.slice(0, text.length - end.length));
    // A word in lower case may as well be a system property or a file, as `app.properties` is.
    const isName = HAS_CAPITALIZED_WORD.test(text) || this.#knownPaths?.has(name);
    const renamed = isName ? this.#classOrPackage(name) : name;
    return renamed === name ? text : withDots(renamed) + end;
  }

  /** A text of unknown use, which changes if it is a descriptor, a signature or a path. */
  internalText(text: string): string {
    if (TYPE.test(text)) return this.#trySignature(text) ?? text;
    const match = PATH.exec(text);
    if (!match) return text;
    const [, root, path] = match;
    return root + (/\.|\/$/.test(path) ? this.path(path) : this.#classOrPackage(path));
  }

  /** A package of one word, such as `text` or `app`, must leave `text/plain` and `/app/login` alone. */
  #isCoincidence(text: string): boolean {
    const match = FIRST_TWO_WORDS.exec(text);
    if (!match || TYPE.test(text) || HAS_CAPITALIZED_WORD.test(text)) return false;
    const [, both, first] = match;
    return !this.#knownPaths?.has(both) && this.packageName(first) !== first;
  }

  #classOrPackage(name: string): string {
    const renamed = this.className(name);
    return renamed === name ? this.packageName(name) : renamed;
  }

  #trySignature(signature: string): string | undefined {
    try {
      return spellSignature(parseSignature(signature), this.className);
    } catch (error) {
      if (error instanceof DecodeError && error.path === "signature") return undefined;
      throw error;
    }
  }
}
