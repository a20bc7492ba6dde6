import { Diagnostics, Source, type Range, type SourceInput } from "@vm/asm";
import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Document } from "yaml";

/** What a FlipApp's YAML file says. {@link parseDefinition} returns one. */
export interface Definition {
  /** Its name for people. */
  name: string;
  /** Its identifier, such as `org.example.clock`. */
  id: string;
  /** Its version. */
  version: string;
  /** What a manager may set. */
  properties: Property[];
  /** The version of the protocol that the app speaks, of which there is only one. */
  protocolVersion: "1.0";
}

/** A setting of a FlipApp. */
export interface Property {
  /** Its key in the `.properties` file. */
  name: string;
  /** `number` and `boolean` are checked. Any other, such as `text`, holds text. */
  type: string;
  /** Its name for people. */
  label: string;
  /** What it does. */
  description: string;
  /** Its default. */
  value: Value;
  /** Whether it can change while the app runs. */
  dynamic: boolean;
}

/** What a property holds. */
export type Value = string | number | boolean;

const DEFINITION_KEYS = ["name", "id", "version", "properties", "protocolVersion"];
const PROPERTY_KEYS = ["name", "type", "label", "description", "value", "dynamic"];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const BOOLEANS = /* @__PURE__ */ new Map([
  ["true", true],
  ["yes", true],
  ["false", false],
  ["no", false],
]);

/** The value that a text has in a property of this type. Undefined if it is none of that type. */
export function toValue(type: string, text: string): Value | undefined {
  if (type === "boolean") return BOOLEANS.get(text.trim().toLowerCase());
  if (type !== "number") return text;
  return NUMBER.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** Reads a definition file. Throws one `SourceError` with all that is wrong in it. */
export function parseDefinition(input: SourceInput): Definition {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  // Every scalar stays text, so that the version 1.0 does not become 1.
  const document = parseDocument(source.text, { schema: "failsafe", prettyErrors: false });
  for (const { pos, message } of document.errors)
    diagnostics.error({ offset: pos[0], length: pos[1] - pos[0] }, message);
  diagnostics.finish();

  const root = new Mapping(document, diagnostics, document.contents, DEFINITION_KEYS);
  const [name, id, version] = [root.text("name"), root.text("id"), root.text("version")];
  if (root.text("protocolVersion", "1.0") !== "1.0")
    root.refuse("protocolVersion", 'the only protocol version is "1.0"');
  const names = new Set<string>();
  const properties = root.list("properties").map((node): Property => {
    const item = new Mapping(document, diagnostics, node, PROPERTY_KEYS);
    const [key, type] = [item.text("name"), item.text("type").trim().toLowerCase()];
    if (key === "uid") item.refuse("name", 'the manager sets "uid", so it cannot be a property');
    if (key && names.size === names.add(key).size)
      item.refuse("name", `"${key}" is already a property`);
    const [label, description] = [item.text("label"), item.text("description")];
    return {
      name: key,
      type,
      label,
      description,
      value: item.value("value", type),
      dynamic: item.value("dynamic", "boolean") === true,
    };
  });
  diagnostics.finish();
  return { name, id, version, properties, protocolVersion: "1.0" };
}

/** A YAML mapping whose keys are checked. What is missing or wrong is noted, and reads as empty. */
class Mapping {
  readonly #values = new Map<string, unknown>();

  constructor(
    document: Document,
    private readonly diagnostics: Diagnostics,
    node: unknown,
    keys: string[],
  ) {
    const resolve = (inner: unknown): unknown => (isAlias(inner) ? inner.resolve(document) : inner);
    const map = resolve(node);
    if (!isMap(map)) {
      diagnostics.error(rangeOf(node), `expected the keys ${keys.join(", ")}`);
      return;
    }
    for (const { key, value } of map.items) {
      const name = isScalar(key) ? String(key.value) : "";
      if (!keys.includes(name)) diagnostics.unknown(rangeOf(key), "key", name, keys);
      this.#values.set(name, resolve(value) ?? null);
    }
    for (const key of keys) {
      if (key !== "properties" && !this.#values.has(key))
        diagnostics.error(rangeOf(map), `"${key}" is missing`);
    }
  }

  text(key: string, ifMissing = ""): string {
    const node = this.#values.get(key);
    if (isScalar(node)) return String(node.value);
    if (node !== undefined) this.refuse(key, `"${key}" must be one value`);
    return ifMissing;
  }

  value(key: string, type: string): Value {
    const value = toValue(type, this.text(key));
    if (value === undefined && isScalar(this.#values.get(key)))
      this.refuse(key, `"${key}" must be a ${type}`);
    return value ?? "";
  }

  list(key: string): unknown[] {
    const node = this.#values.get(key);
    if (isSeq(node)) return node.items;
    if (node && !(isScalar(node) && node.value === "")) this.refuse(key, `"${key}" must be a list`);
    return [];
  }

  refuse(key: string, reason: string): void {
    this.diagnostics.error(rangeOf(this.#values.get(key)), reason);
  }
}

function rangeOf(node: unknown): Range {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return { offset: start, length: end - start };
}
