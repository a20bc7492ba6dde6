import type { Diagnostics, JsonNode } from "@vm/asm";
import { readNumber } from "./literals.js";
import type { OperationName } from "./operations.js";
import type { BrilFunction, Instruction, Label, Literal, Located, Parameter } from "./program.js";
import { joinType, type Type } from "./types.js";

type JsonObject = Extract<JsonNode, { kind: "object" }>;

/** Reads Bril's JSON form. What it cannot read is noted in `diagnostics` and left out. */
export function readJson(root: JsonNode, diagnostics: Diagnostics): BrilFunction[] {
  return new JsonReader(diagnostics).readProgram(root);
}

function locate({ offset, length }: JsonNode): Located {
  return { range: { offset, length } };
}

class JsonReader {
  constructor(private readonly diagnostics: Diagnostics) {}

  readProgram(root: JsonNode): BrilFunction[] {
    if (root.kind !== "object" || !root.members.has("functions")) {
      return this.diagnostics.fatal(root, 'a Bril program is an object with a "functions" list');
    }
    for (const feature of ["imports", "structs"]) {
      const [first] = this.#list(root, feature).slice(0, 1) as [JsonNode?];
      if (first) this.diagnostics.error(first, `${feature} are not supported`);
    }
    return this.#objects(root, "functions").map((node) => this.#readFunction(node));
  }

  #readFunction(node: JsonObject): BrilFunction {
    const type = this.#readType(node);
    const args = this.#objects(node, "args").map((arg) => this.#readParameter(arg));
    const items = this.#objects(node, "instrs");
    const instrs = items.flatMap((item) => this.#readItem(item) ?? []);
    const temps = mentionOrder(items);
    const name = this.#text(node, "name") ?? "";
    return { name, args, ...(type && { type }), instrs, ...(temps && { temps }), ...locate(node) };
  }

  #readParameter(node: JsonObject): Parameter {
    if (!node.members.has("type")) this.diagnostics.error(node, 'expected a "type" in this object');
    const type = this.#readType(node) ?? "any";
    return { name: this.#text(node, "name") ?? "", type, ...locate(node) };
  }

  #readItem(node: JsonObject): Label | Instruction | undefined {
    const isLabel = node.members.has("label") && !node.members.has("op");
    const name = this.#text(node, isLabel ? "label" : "op");
    if (name === undefined) return undefined;
    if (isLabel) return { label: name, ...locate(node) };

    const [args, funcs, labels] = ["args", "funcs", "labels"].map((key) => {
      return this.#list(node, key).map((item) => this.#string(item) ?? "");
    });
    // `check` refuses an unknown operation, for text as for JSON.
    const instruction: Instruction = {
      op: name as OperationName,
      args,
      funcs,
      labels,
      ...locate(node),
    };
    const type = this.#readType(node);
    const value = member(node, "value");
    if (member(node, "dest")) instruction.dest = this.#text(node, "dest") ?? "";
    if (type) instruction.type = type;
    if (value && name === "const") instruction.value = this.#readLiteral(value, type);
    return instruction;
  }

  #readType(owner: JsonObject): Type | undefined {
    let node = member(owner, "type");
    for (let depth = 0; node; depth++) {
      if (node.kind === "string" && /^\w+$/.test(node.value)) return joinType(node.value, depth);
      const inner = node.kind === "object" ? member(node, "ptr") : undefined;
      if (!inner) this.diagnostics.error(node, 'expected a type such as "int" or {"ptr": "int"}');
      node = inner;
    }
    return undefined;
  }

  #readLiteral(node: JsonNode, type: Type | undefined): Literal {
    if (node.kind === "string" || node.kind === "boolean") return node.value;
    // JavaScript's JSON has a negative zero, where the text form has only the integer zero.
    if (node.kind === "number")
      return type === "float" ? Number(node.text) : readNumber(node.text, type);
    this.diagnostics.error(node, "expected a number, true, false or one character");
    return 0n;
  }

  #text(owner: JsonObject, key: string): string | undefined {
    const node = owner.members.get(key);
    if (!node) this.diagnostics.error(owner, `expected "${key}" in this object`);
    return node && this.#string(node);
  }

  #string(node: JsonNode): string | undefined {
    if (node.kind === "string") return node.value;
    this.diagnostics.error(node, "expected a string");
    return undefined;
  }

  #list(owner: JsonObject, key: string): JsonNode[] {
    const node = member(owner, key);
    if (node?.kind === "array") return node.items;
    if (node) this.diagnostics.error(node, `expected "${key}" to be a list`);
    return [];
  }

  #objects(owner: JsonObject, key: string): JsonObject[] {
    return this.#list(owner, key).filter((item): item is JsonObject => {
      if (item.kind !== "object") this.diagnostics.error(item, "expected an object");
      return item.kind === "object";
    });
  }
}

/** Serialisers of other languages write an absent field as null. */
function member(owner: JsonObject, key: string): JsonNode | undefined {
  const node = owner.members.get(key);
  return node?.kind === "null" ? undefined : node;
}

/** fastbrili numbers variables in the order of the keys. Undefined if `dest` is never first. */
function mentionOrder(items: JsonObject[]): string[] | undefined {
  const names = new Set<string>();
  let isUsual = true;
  for (const { members } of items) {
    const keys = [...members.keys()].filter((key) => key === "dest" || key === "args");
    if (keys[1] === "args") isUsual = false;
    for (const node of keys.map((key) => members.get(key))) {
      for (const name of node?.kind === "array" ? node.items : [node]) {
        if (name?.kind === "string") names.add(name.value);
      }
    }
  }
  return isUsual ? undefined : [...names];
}
