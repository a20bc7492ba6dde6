import type { Token } from "./lexer.js";
import { KEY_FUNCTIONS, type Item, type Path } from "./syntax.js";

/** A path, and the names of any arguments, in tokens that are joined by spaces. */
const CALL = /^((?:[A-Z]\S* \. )*)(\w+)((?: [a-z_]\S*)*)$/;

/**
 * The `compare` and `hash` that an item's tokens bind. Expressions are not understood, so the only
 * thing that can be known of one is that it is another function, as in `let compare = compare`.
 */
export function keyFunctionsIn(tokens: Token[], start: number, end: number): Item[] {
  if (!/^(let|val|external)$/.test(tokens[start].text)) return [];
  const bindings: Token[][] = [[]];
  for (const token of tokens.slice(start + 1, end)) {
    if (token.kind === "keyword" && token.text === "and") bindings.push([]);
    else bindings[bindings.length - 1].push(token);
  }
  const isSimple = tokens[start].text === "let" && bindings.length === 1;
  return bindings.flatMap((binding) => {
    const texts = binding.map((token) => token.text);
    const split = texts.findIndex((text) => text === (tokens[start].text === "val" ? ":" : "="));
    const head = texts.slice(0, Math.max(0, split));
    // A function binds only its own name, but a pattern may bind any name in it.
    const isFunction =
      /^[a-z_]/.test(head[0]) && head[0] !== "rec" && !/,| as |::/.test(head.join(" "));
    const bound = isFunction ? [head[0]] : head;
    return KEY_FUNCTIONS.filter((name) => bound.includes(name)).map((name): Item => {
      const isPlain = isSimple && head[0] === name;
      const alias = isPlain ? aliasOf(head.slice(1), texts.slice(split + 1)) : undefined;
      return { kind: "function", name, alias };
    });
  });
}

/** The function that a body calls with just its own parameters, in their order. */
function aliasOf(head: string[], body: string[]): Path | undefined {
  const withoutTypes = (texts: string[]): string =>
    texts.join(" ").replace(/\( (\S+) : [^()]* \)/g, "$1");
  const lambda = /^fun (.*?) -> (.*)$/.exec(withoutTypes(body));
  const parameters = `${withoutTypes(head).replace(/(^| ): .*/, "")} ${lambda?.[1] ?? ""}`.trim();
  const call = CALL.exec(lambda?.[2] ?? withoutTypes(body));
  if (!call || call[3].trim() !== parameters) return undefined;
  let module: Path["module"];
  for (const name of call[1].split(" . ").slice(0, -1)) module = { kind: "path", module, name };
  return { module, name: call[2] };
}
