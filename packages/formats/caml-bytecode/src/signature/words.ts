import type { Dialect } from "./dialect.js";

const OPERATOR_WORDS = /^(or|mod|land|lor|lxor|lsl|lsr|asr)$/;
const KEYWORDS = /* @__PURE__ */ new Set(
  `and as assert asr begin class constraint do done downto else end exception external false for fun
  function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod
  module mutable new nonrec object of open or private rec sig struct then to true try type val virtual
  when while with`.split(/\s+/),
);

/** A name, with `\#` before it if it is a keyword. */
export function spellName(name: string, { hasRawIdentifiers, hasShortFunctors }: Dialect): string {
  const isKeyword = KEYWORDS.has(name) || (name === "effect" && hasShortFunctors);
  return hasRawIdentifiers && isKeyword ? `\\#${name}` : name;
}

/** The name of a value, in parentheses if it is an operator. */
export function spellValue(name: string, dialect?: Dialect): string {
  const isOperator = OPERATOR_WORDS.test(name) || /[^\p{L}\p{M}\d_']/u.test(name);
  return isOperator ? `( ${name} )` : dialect ? spellName(name, dialect) : name;
}

/** A type variable. `' a'` has a space, without which it would be a character. */
export function spellVariable(name: string, dialect: Dialect): string {
  if (name === "_" && dialect.hasRawIdentifiers) return name;
  return name[1] === "'" ? `' ${name}` : `'${spellName(name, dialect)}`;
}
