import type { Range, SymbolIndex } from "@vm/asm";
import type { Token } from "./lexer.js";

/** A label's name, and where it is written without its `%` and `:`. */
export interface LabelName extends Range {
  name: string;
}

export function isLabelUse({ kind }: Token): boolean {
  return kind === "DIRECT_LABEL" || kind === "INDIRECT_LABEL";
}

/** The name in a token that defines or uses a label. */
export function labelIn({ text, offset }: Token): LabelName {
  const name = text.replace(/[%:]/g, "");
  return { name, offset: offset + text.indexOf(name), length: name.length };
}

/** Notes every label among the tokens, even on a line that the parser will give up. */
export function indexLabels(tokens: readonly Token[], symbols: SymbolIndex): void {
  for (const token of tokens) {
    if (token.kind !== "LABEL" && !isLabelUse(token)) continue;
    const label = labelIn(token);
    if (token.kind === "LABEL") symbols.define(label, label.name, "label");
    else symbols.use(label, label.name);
  }
}
