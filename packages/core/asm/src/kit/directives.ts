import { paddingFor, type Writer } from "@vm/binary";
import { readExpression } from "./expressions.js";
import type { Layout } from "./layout.js";
import type { Token, TokenReader } from "./tokens.js";

/** Reads what follows a mnemonic or a directive, and adds it to the layout. */
export type StatementReader = (tokens: TokenReader, layout: Layout, first: Token) => void;

const MAX_COUNT = 2 ** 32;

/** A directive that lists integers of `size` bytes each. One of a single byte takes text too. */
export function dataDirective(size: 1 | 2 | 4 | 8): StatementReader {
  return (tokens, layout, first) => {
    const items = tokens.list(() =>
      size === 1 && tokens.peek().text.startsWith('"') ? tokens.string() : readExpression(tokens),
    );
    layout.emit(tokens.since(first), {
      size: items.reduce((sum, item) => sum + ("terms" in item ? size : item.length), 0),
      write(writer, place) {
        for (const item of items) {
          if ("terms" in item) writeUnsigned(writer, size, place.bits(item, 8 * size));
          else writer.bytes(item);
        }
      },
    });
  };
}

function writeUnsigned(writer: Writer, size: 1 | 2 | 4 | 8, value: bigint): void {
  if (size === 8) writer.u64(value);
  else if (size === 4) writer.u32(Number(value));
  else if (size === 2) writer.u16(Number(value));
  else writer.u8(Number(value));
}

function textDirective(terminators: number): StatementReader {
  return (tokens, layout, first) => {
    for (const bytes of tokens.list(() => tokens.string())) {
      layout.emit(tokens.since(first), {
        size: bytes.length + terminators,
        write(writer) {
          writer.bytes(bytes);
          writer.zeros(terminators);
        },
      });
    }
  };
}

/** A directive that makes statements go to a section. */
export function sectionDirective(section: string): StatementReader {
  return (_, layout) => {
    layout.section = section;
  };
}

/** The directives of a dialect that says nothing else. */
export const DEFAULT_DIRECTIVES: Readonly<Record<string, StatementReader>> = {
  ".byte": /* @__PURE__ */ dataDirective(1),
  ".word": /* @__PURE__ */ dataDirective(2),
  ".long": /* @__PURE__ */ dataDirective(4),
  ".quad": /* @__PURE__ */ dataDirective(8),
  ".ascii": /* @__PURE__ */ textDirective(0),
  ".asciz": /* @__PURE__ */ textDirective(1),
  ".string": /* @__PURE__ */ textDirective(1),

  ".equ"(tokens, layout) {
    const name = tokens.name("a name");
    tokens.expect(",");
    layout.define(name.text, name, readExpression(tokens));
  },

  ".org"(tokens, layout, first) {
    const address = readExpression(tokens);
    layout.moveTo(tokens.since(first), address);
  },

  ".space"(tokens, layout, first) {
    const count = readExpression(tokens);
    layout.reserve(tokens.since(first), (place) => place.integer(count, 0, MAX_COUNT, "the size"));
  },

  ".align"(tokens, layout, first) {
    const size = readExpression(tokens);
    layout.reserve(tokens.since(first), (place) =>
      paddingFor(place.address, place.integer(size, 1, MAX_COUNT, "the alignment")),
    );
  },
};
