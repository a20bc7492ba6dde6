import { decodeLatin1, decodeUtf8, recurse, type Recursion } from "@vm/binary";
import { flattenList } from "./children.js";
import type { Identifier, Term } from "./model.js";

const RESERVED_WORDS =
  /^(after|and|andalso|band|begin|bnot|bor|bsl|bsr|bxor|case|catch|cond|div|else|end|fun|if|let|maybe|not|of|or|orelse|receive|rem|try|when|xor)$/;
const BARE_ATOM = /^[a-zß-öø-ÿ][\w@À-ÖØ-öø-ÿ]*$/;
/** What Erlang's `~p` takes for text in a list. */
const PRINTABLE_LATIN1 = /^[ -~\xa0-\xff\b\t\n\v\f\r\x1b]+$/; // eslint-disable-line no-control-regex
const PRINTABLE_UNICODE = /^[\P{C}\t\n\r]+$/u;

const ESCAPES: Partial<Record<string, string>> = {
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\v": "\\v",
  "\f": "\\f",
  "\r": "\\r",
  "\x1b": "\\e",
  "\x7f": "\\d",
  "\\": "\\\\",
};

/**
 * Prints a term on one line in Erlang's syntax, with no control character left bare.
 * Erlang reads the text back as the same value, apart from pids, ports, references and closures.
 */
export function format(term: Term): string {
  const parts: string[] = [];

  function* sequence(open: string, items: Term[], close: string): Recursion<Term, void> {
    parts.push(open);
    for (const [index, item] of items.entries()) {
      if (index > 0) parts.push(",");
      yield item;
    }
    parts.push(close);
  }

  function* pairs(open: string, items: [Term, Term][], arrow: string): Recursion<Term, void> {
    parts.push(open);
    for (const [index, [key, value]] of items.entries()) {
      if (index > 0) parts.push(",");
      yield key;
      parts.push(arrow);
      yield value;
    }
    parts.push("}");
  }

  function* list(node: Term): Recursion<Term, void> {
    const { elements, tail } = flattenList(node);
    const text = tail ? undefined : printableText(elements);
    if (text !== undefined) parts.push(quote(text, '"'));
    else if (!tail) yield* sequence("[", elements, "]");
    else if (elements.length === 0) yield tail;
    else {
      yield* sequence("[", elements, "|");
      yield* sequence("", [tail], "]");
    }
  }

  recurse(term, function* (node): Recursion<Term, void> {
    switch (node.type) {
      case "tuple":
        return yield* sequence("{", node.elements, "}");
      case "list":
      case "string":
        return yield* list(node);
      case "map":
        return yield* pairs("#{", node.entries, " => ");
      case "record": {
        const name = `${formatAtom(node.module.value)}:${formatAtom(node.name.value)}`;
        return yield* pairs(`#${name}{`, node.fields, " = ");
      }
      default:
        parts.push(formatLeaf(node));
    }
  });
  return parts.join("");
}

/** Prints an atom's name, in quotes if Erlang needs them. */
export function formatAtom(name: string): string {
  return BARE_ATOM.test(name) && !RESERVED_WORDS.test(name) ? name : quote(name, "'");
}

/** The text of a list whose elements are all printable Latin-1 characters. */
export function printableText(elements: Term[]): string | undefined {
  let text = "";
  for (const element of elements) {
    if (element.type !== "integer" || element.value < 0 || element.value > 0xff) return undefined;
    text += String.fromCharCode(Number(element.value));
  }
  return PRINTABLE_LATIN1.test(text) ? text : undefined;
}

function formatLeaf(
  term: Exclude<Term, { type: "tuple" | "list" | "string" | "map" | "record" }>,
): string {
  switch (term.type) {
    case "integer":
      return String(term.value);
    case "float":
      return formatFloat(term.value);
    case "atom":
      return formatAtom(term.value);
    case "binary":
      return formatBits(term.value, 8);
    case "bitstring":
      return formatBits(term.value, term.bits || 8);
    case "external-fun":
      return `fun ${formatAtom(term.module.value)}:${formatAtom(term.name.value)}/${term.arity.value}`;
    case "fun":
      return `#Fun<${formatAtom(term.module.value)}.${term.oldIndex.value}.${term.oldUniq.value}>`;
    case "old-fun":
      return `#Fun<${formatAtom(term.module.value)}.${term.index.value}.${term.uniq.value}>`;
    case "pid":
      return formatIdentifier("", term, [term.id, term.serial]);
    case "port":
      return formatIdentifier("#Port", term, [term.id]);
    case "reference":
      return formatIdentifier("#Ref", term, term.ids.toReversed());
  }
}

/** The shortest digits that give the value back. Erlang needs a point, and has no `+`. */
function formatFloat(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  const [digits, exponent = ""] = String(value).replace("+", "").split(/(?=e)/);
  return `${digits}${digits.includes(".") ? "" : ".0"}${exponent}`;
}

function formatBits(bytes: Uint8Array, bits: number): string {
  const whole = bits === 8 ? bytes : bytes.subarray(0, -1);
  const segments = whole.length > 0 ? [formatBytes(whole)] : [];
  if (bits < 8) segments.push(`${bytes[bytes.length - 1] >> (8 - bits)}:${bits}`);
  return `<<${segments.join(",")}>>`;
}

function formatBytes(bytes: Uint8Array): string {
  const text = decodeUtf8(bytes);
  if (text === undefined || !PRINTABLE_UNICODE.test(text)) return bytes.join(",");
  return quote(text, '"') + (text === decodeLatin1(bytes) ? "" : "/utf8");
}

/** Erlang numbers the node, which means nothing outside that runtime; this names it. */
function formatIdentifier(prefix: string, term: Identifier, ids: (number | bigint)[]): string {
  return `${prefix}<${[formatAtom(term.node.value), ...ids].join(".")}>`;
}

function quote(text: string, mark: string): string {
  const escaped = text.replace(/[\p{C}\\'"]/gu, (character) => {
    if (character === "'" || character === '"') return character === mark ? `\\${mark}` : character;
    return (
      ESCAPES[character] ?? `\\x{${character.codePointAt(0)?.toString(16).toUpperCase() ?? ""}}`
    );
  });
  return mark + escaped + mark;
}
