import type { SymbolIndex } from "@vm/asm";
import type { Definition, ThreadSource, Token } from "./parse.js";

/** Notes where each thread, word and variable is named. A thread's own words have it as their scope. */
export function indexSymbols(items: (Definition | ThreadSource)[], index: SymbolIndex): void {
  function noteToken(token: Token, scope?: string): void {
    const { text, offset, length } = token;
    const afterSigil = { offset: offset + 1, length: length - 1 };
    if (/^~./.test(text)) index.define(afterSigil, text.slice(1), "variable");
    else if (/^@./.test(text)) index.use(afterSigil, text.slice(1), undefined, "variable");
    else index.use(token, text, scope, "function");
  }

  function noteDefinition({ name, body }: Definition, scope?: string): void {
    index.define(name, name.text, "function", scope);
    for (const token of body) noteToken(token, scope);
  }

  function noteThread({ name, parts }: ThreadSource): void {
    index.define(name, name.text, "label");
    for (const part of parts) {
      if ("body" in part) noteDefinition(part, name.text);
      else noteToken(part, name.text);
    }
  }

  for (const item of items) {
    if ("parts" in item) noteThread(item);
    else noteDefinition(item);
  }
}
