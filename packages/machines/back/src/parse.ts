import type { Diagnostics, Range, Source } from "@vm/asm";

export interface Token extends Range {
  text: string;
}

export interface Definition {
  name: Token;
  body: Token[];
}

export interface ThreadSource {
  name: Token;
  parts: (Token | Definition)[];
}

/** A comment, an operator, or anything else up to one of those. Operators need no spaces. */
const TOKEN = /\([^)]*\)?|[-+*/%.,:;[\])]|[^-+*/%.,:;[\]()\s\u200b]+/g;
const OPERATOR = /^[-+*/%.,:;[\])]$/;

/** Splits a source into definitions and threads, and notes what is wrong with its shape. */
export function parse(source: Source, diagnostics: Diagnostics): (Definition | ThreadSource)[] {
  const tokens: Token[] = [];
  for (const { 0: text, index: offset } of source.text.matchAll(TOKEN)) {
    if (text === ")") diagnostics.error({ offset, length: 1 }, "no comment is open here");
    else if (!text.startsWith("(")) tokens.push({ text, offset, length: text.length });
    else if (!text.endsWith(")"))
      diagnostics.fatal({ offset, length: 1 }, 'the comment is not closed with ")"');
  }
  let next = 0;
  const isAt = (...texts: string[]): boolean => texts.includes(tokens.at(next)?.text ?? "");
  const startsThread = (): boolean => tokens.at(next + 1)?.text === "[";

  function readDefinition(): Definition {
    const colon = tokens[next++];
    const name = isAt("", ";", "]") ? colon : tokens[next++];
    if (OPERATOR.test(name.text) || /^([$~@]|\d+$)/.test(name.text))
      diagnostics.error(name, 'expected a name for the word after ":"');
    const body: Token[] = [];
    while (!isAt("", ";", "]", "[") && !startsThread()) {
      if (!isAt(":")) {
        body.push(tokens[next++]);
        continue;
      }
      diagnostics.error(
        tokens[next],
        `definitions cannot be nested; is the ";" of "${name.text}" missing?`,
      );
      return { name, body };
    }
    if (isAt(";")) next++;
    else diagnostics.error(colon, 'the definition is not closed with ";"');
    return { name, body };
  }

  function readThread(): ThreadSource {
    const [name, bracket] = [tokens[next++], tokens[next++]];
    if (OPERATOR.test(name.text) || /^\d+$/.test(name.text))
      diagnostics.error(name, "a thread's name cannot be a number or an operator");
    const parts: ThreadSource["parts"] = [];
    while (!isAt("", "]") && !startsThread()) {
      if (isAt(";", "["))
        diagnostics.error(tokens[next], `"${tokens[next++].text}" has no place here`);
      else parts.push(isAt(":") ? readDefinition() : tokens[next++]);
    }
    if (isAt("]")) next++;
    else
      diagnostics.error(
        bracket,
        `the thread is not closed with "]"${isAt("") ? "" : ", and threads cannot be nested"}`,
      );
    return { name, parts };
  }

  const items: (Definition | ThreadSource)[] = [];
  while (!isAt("")) {
    if (isAt(":")) {
      items.push(readDefinition());
    } else if (startsThread()) {
      items.push(readThread());
    } else {
      diagnostics.error(tokens[next++], 'expected a definition, or a thread such as "main [ … ]"');
      while (!isAt("", ":") && !startsThread()) next++;
    }
  }
  return items;
}
