import { termOf, termsOf, type Vocabulary } from "@vm/asm";

export { analyze } from "./syntax/parse.js";

const FUN = termOf("keyword", "fun", ["module:name/arity", "A function of a module."]);

const TYPES = termsOf("type", {
  integer: "An integer, of 8 bits unless it has a size.",
  float: "A float of 64 bits, or of 16 or 32 if its size says so.",
  binary: "The bytes of another binary. Its size counts bytes.",
  bytes: "The same as binary.",
  bitstring: "The bits of another binary. Its size counts bits.",
  bits: "The same as bitstring.",
  utf8: "A character in UTF-8.",
  utf16: "A character in UTF-16.",
  utf32: "A character in UTF-32.",
  signed: "Changes nothing in a term, which is never matched.",
  unsigned: "Changes nothing in a term, which is never matched.",
  big: "The most significant byte comes first, as it does by default.",
  little: "The least significant byte comes first.",
  native: "The processor's order of bytes, which is taken to be little-endian.",
  unit: [":bits", "What the size counts: 1 to 256 bits."],
});

/** After a segment's slash, or after a dash that follows one. A fun's slash is outside `<<`. */
const IN_TYPES = /<<(?:(?!>>)[^])*(?:\/|\/[\w:\s-]*-)\s*$/;
/** How far back a binary's start is looked for. */
const LOOK_BACK = 1000;

/** The few words of Erlang's terms that are not atoms. */
export function vocabularyOf(): Vocabulary {
  return {
    terms: [FUN, ...TYPES],
    word: /[\w@]+/u,
    comment: /(?<!\$\\?)%.*/,
    expect: (before) => (IN_TYPES.test(before.slice(-LOOK_BACK)) ? TYPES : [FUN]),
  };
}
