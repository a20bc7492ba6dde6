import type { JsonNode, Range, SymbolIndex, SymbolKind } from "@vm/asm";

/** A name as it is written between its quotes. */
interface Name extends Range {
  text: string;
}

/** Notes the names of Bril's JSON form, and passes over whatever has the wrong shape. */
export function noteJsonSymbols(root: JsonNode, text: string, symbols: SymbolIndex): void {
  const namesIn = (owners: JsonNode[], key: string): Name[] =>
    valuesIn(owners, key)
      .filter(({ kind }) => kind === "string")
      .map((node) => insideQuotes(node, text));

  const noteLocals = (kind: SymbolKind, scope: string, defined: Name[], used: Name[]): void => {
    for (const name of defined) symbols.define(name, name.text, kind, scope);
    // A name that the scope lacks would be taken for a function's.
    const known = new Set(defined.map((name) => name.text));
    for (const name of used) if (known.has(name.text)) symbols.use(name, name.text, scope);
  };

  for (const func of valuesIn([root], "functions")) {
    const name = namesIn([func], "name").at(0);
    if (name) symbols.define(name, name.text, "function");
    const scope = name?.text ?? "";
    const items = valuesIn([func], "instrs");
    const variables = [...namesIn(valuesIn([func], "args"), "name"), ...namesIn(items, "dest")];
    noteLocals("variable", scope, variables, namesIn(items, "args"));
    // JSON's labels have no dot to tell them from variables, so they get a scope of their own.
    noteLocals("label", `${scope}.`, namesIn(items, "label"), namesIn(items, "labels"));
    for (const callee of namesIn(items, "funcs")) symbols.use(callee, callee.text);
  }
}

/** What some objects have under a key. A list gives its items. */
function valuesIn(owners: JsonNode[], key: string): JsonNode[] {
  return owners.flatMap((owner) => {
    const value = owner.kind === "object" ? owner.members.get(key) : undefined;
    return value?.kind === "array" ? value.items : (value ?? []);
  });
}

function insideQuotes({ offset, length }: Range, text: string): Name {
  const [start, end] = [offset + 1, offset + length - 1];
  return { offset: start, length: end - start, text: text.slice(start, end) };
}
