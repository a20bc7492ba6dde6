import { decodeUtf8, encodeLatin1, formatBigint, recurse, type Recursion } from "@vm/binary";
import { flattenList } from "./children.js";
import type { Atom, Identifier, Integer, Term } from "./model.js";
import { PRINTABLE_LATIN1, printableText } from "./printable.js";

export const RESERVED_WORDS =
  /^(after|and|andalso|band|begin|bnot|bor|bsl|bsr|bxor|case|catch|cond|div|else|end|fun|if|let|maybe|not|of|or|orelse|receive|rem|try|when|xor)$/;
const BARE_ATOM = /^[a-zß-öø-ÿ][\w@À-ÖØ-öø-ÿ]*$/;
const UNPRINTABLE_UNICODE = /[^\P{C}\t\n\r]/u;
const LATIN1 = /^[\0-\xff]*$/;
const PIECE_SIZE = 4096;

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
  return formatUpTo(term, Infinity);
}

/** Like {@link format}, but longer text is cut at `maxLength` and ends with "…". The rest is never printed. */
export function formatUpTo(term: Term, maxLength: number): string {
  let text = "";
  const parts: string[] = [];
  let room = maxLength;

  function add(part: string): void {
    room -= part.length;
    // Joined in batches, the parts take a fraction of the memory.
    if (parts.push(part) === PIECE_SIZE) text += parts.splice(0).join("");
  }

  function* sequence(open: string, items: Term[], close: string): Recursion<Term, void> {
    add(open);
    for (let index = 0; index < items.length && room >= 0; index++) {
      const item = items[index];
      if (index > 0) add(",");
      if (item.type === "integer") add(formatInteger(item.value));
      else yield item;
    }
    add(close);
  }

  function* pairs(open: string, items: [Term, Term][], arrow: string): Recursion<Term, void> {
    add(open);
    for (let index = 0; index < items.length && room >= 0; index++) {
      if (index > 0) add(",");
      yield items[index][0];
      add(arrow);
      yield items[index][1];
    }
    add("}");
  }

  function* list(node: Term): Recursion<Term, void> {
    if (node.type === "string" && LATIN1.test(node.value)) {
      return add(formatByteList(node.value));
    }
    const { elements, tail } = flattenList(node);
    const characters = tail ? undefined : printableText(elements);
    if (characters !== undefined) add(quote(characters, '"'));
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
        add(formatLeaf(node, Math.max(0, room)));
    }
  });
  text += parts.join("");
  return room < 0 ? `${text.slice(0, maxLength)}…` : text;
}

/** Prints an atom's name, in quotes if Erlang needs them. */
export function formatAtom(name: string): string {
  return BARE_ATOM.test(name) && !RESERVED_WORDS.test(name) ? name : quote(name, "'");
}

function formatByteList(text: string): string {
  return PRINTABLE_LATIN1.test(text)
    ? quote(text, '"')
    : `[${encodeLatin1(text)?.join(",") ?? ""}]`;
}

/** Past `room` characters, the text may be cut short. */
function formatLeaf(
  term: Exclude<Term, { type: "tuple" | "list" | "string" | "map" | "record" }>,
  room: number,
): string {
  switch (term.type) {
    case "integer":
      return formatInteger(term.value);
    case "float":
      return formatFloat(term.value);
    case "atom":
      return formatAtom(term.value);
    case "binary":
      return formatBits(term.value, 8, room);
    case "bitstring":
      return formatBits(term.value, term.bits || 8, room);
    case "external-fun":
      return `fun ${formatAtom(term.module.value)}:${formatAtom(term.name.value)}/${formatInteger(term.arity.value)}`;
    case "fun":
      return formatClosure(term.module, term.oldIndex, term.oldUniq);
    case "old-fun":
      return formatClosure(term.module, term.index, term.uniq);
    case "pid":
      return formatIdentifier("", term, [term.id, term.serial]);
    case "port":
      return formatIdentifier("#Port", term, [term.id]);
    case "reference":
      return formatIdentifier("#Ref", term, term.ids.toReversed());
  }
}

function formatInteger(value: number | bigint): string {
  if (typeof value === "number") return String(value);
  return formatBigint(value).replace(/0x(.*)/, (_, digits: string) => `16#${digits.toUpperCase()}`);
}

function formatClosure(module: Atom, index: Integer, uniq: Integer): string {
  const numbers = [index, uniq].map(({ value }) => formatInteger(value));
  return `#Fun<${formatAtom(module.value)}.${numbers.join(".")}>`;
}

/** The shortest digits that give the value back. Erlang needs a point, and has no `+`. */
function formatFloat(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  const [digits, exponent = ""] = String(value).replace("+", "").split(/(?=e)/);
  return `${digits}${digits.includes(".") ? "" : ".0"}${exponent}`;
}

function formatBits(bytes: Uint8Array, bits: number, room: number): string {
  const whole = bits === 8 ? bytes : bytes.subarray(0, -1);
  const segments = whole.length > 0 ? [formatBytes(whole, room)] : [];
  if (bits < 8) segments.push(`${bytes[bytes.length - 1] >> (8 - bits)}:${bits}`);
  return `<<${segments.join(",")}>>`;
}

function formatBytes(bytes: Uint8Array, room: number): string {
  const text = decodeUtf8(bytes);
  if (text === undefined || UNPRINTABLE_UNICODE.test(text)) {
    return inPieces(bytes.length, room, ",", (start, end) => bytes.subarray(start, end).join(","));
  }
  // Printable text has no escape that depends on both halves of a surrogate pair.
  const escaped = inPieces(text.length, room, "", (start, end) =>
    text.slice(start, end).replace(/[\t\n\r\\"]/g, (character) => ESCAPES[character] ?? '\\"'),
  );
  return `"${escaped}"${text.length === bytes.length ? "" : "/utf8"}`;
}

/** Prints a long sequence piece by piece, until it ends or has passed `room` characters. */
function inPieces(
  length: number,
  room: number,
  separator: string,
  print: (start: number, end: number) => string,
): string {
  let text = print(0, PIECE_SIZE);
  for (let start = PIECE_SIZE; start < length && text.length <= room; start += PIECE_SIZE) {
    text += separator + print(start, start + PIECE_SIZE);
  }
  return text;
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
