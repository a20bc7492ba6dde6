import { toHex, type Span } from "@vm/binary";

/** A node of the tree that the spans of a file make. */
export interface Field extends Span {
  /** The last step of its path. */
  label: string;
  /** What the model holds there, or else its first bytes. */
  value: string;
  hasChildren: boolean;
}

const STEP = /\[\d+\]|\.?[^.[]+|[^]/y;
const LONGEST_VALUE = 80;
const SHOWN_BYTES = 8;

function stepAt(path: string, offset: number): string {
  STEP.lastIndex = offset;
  return STEP.exec(path)?.[0] ?? "";
}

/** A level is worked out only when it is opened, since a large file has millions of spans. */
export class FieldTree {
  readonly #nodes = new Map<string, { spans: Span[]; model: unknown }>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly spans: Span[],
    model: unknown,
  ) {
    this.#nodes.set("", { spans, model });
  }

  children(parent: string): Field[] {
    const { spans = [], model } = this.#nodes.get(parent) ?? {};
    const groups = new Map<string, Span[]>();
    for (const span of spans) {
      const step = stepAt(span.path, parent.length);
      if (step && !groups.get(step)?.push(span)) groups.set(step, [span]);
    }
    return Array.from(groups, ([step, group]) => {
      const path = parent + step;
      const key = step.replace(/^[.[]|\]$/g, "");
      const own: unknown =
        typeof model === "object" && model && Object.hasOwn(model, key)
          ? Reflect.get(model, key)
          : undefined;
      const offset = group.reduce((least, span) => Math.min(least, span.offset), Infinity);
      const length =
        group.reduce((most, span) => Math.max(most, span.offset + span.length), 0) - offset;
      const hasChildren = group.some((span) => span.path !== path);
      if (hasChildren) this.#nodes.set(path, { spans: group, model: own });
      const value =
        describe(own) ??
        (hasChildren
          ? ""
          : toHex(this.bytes.subarray(offset, offset + Math.min(length, SHOWN_BYTES)), " ") +
            (length > SHOWN_BYTES ? " …" : ""));
      return { path, label: step.replace(/^\./, ""), offset, length, value, hasChildren };
    });
  }

  /** The paths from the top down to the innermost field that holds a byte. */
  pathsTo(offset: number): string[] {
    const path =
      this.spans.findLast((span) => offset >= span.offset && offset < span.offset + span.length)
        ?.path ?? "";
    const paths: string[] = [];
    for (let end = 0; end < path.length;)
      paths.push(path.slice(0, (end += stepAt(path, end).length)));
    return paths;
  }
}

/** A structure is known by its name or its operation. */
function describe(value: unknown): string | undefined {
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return String(value);
  if (typeof value === "string")
    return JSON.stringify(
      value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value,
    );
  if (typeof value !== "object" || value === null) return undefined;
  const names = ["name", "id", "op", "mnemonic", "kind", "type"].map((key): unknown =>
    Reflect.get(value, key),
  );
  return names.find((name) => typeof name === "string")?.slice(0, LONGEST_VALUE);
}
