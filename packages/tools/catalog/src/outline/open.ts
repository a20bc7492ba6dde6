import { DecodeError, EncodeError, toBytes, type BytesLike } from "@vm/binary";
import type { Adapter } from "../adapter.js";
import { InputError } from "../errors.js";
import type { System } from "../systems.js";
import type { Guide, Wrapped } from "./guide.js";
import { loadGuide } from "./guides/index.js";
import { Outline } from "./outline.js";
import { eachOf, type Part, type Scalar } from "./part.js";
import { describeScalar, formatScalar, parseScalar } from "./scalar.js";
import { Study } from "./study.js";

/** A file that is open for study. {@link openBinary} returns one. An edit gives a new one. */
export interface OpenBinary {
  /** The whole file. */
  readonly bytes: Uint8Array;
  /** Its tree and its listing. */
  readonly outline: Outline;
  /**
   * The file with a new value at a node, and with the sizes and checksums that follow from it.
   * Throws an `InputError` unless the result is as sound as this file, and holds that value.
   */
  withValue(id: string, text: string): OpenBinary;
  /** The file with other bytes at an offset of its outline, whatever that does to it. */
  withBytes(offset: number, bytes: Uint8Array): OpenBinary;
}

/** Opens a binary file of a system, however damaged. With no system it is plain bytes. */
export async function openBinary(input: BytesLike, system?: System): Promise<OpenBinary> {
  const [adapter, guide] = await Promise.all([system?.load(), loadGuide(system?.id ?? "")]);
  return new Binary(toBytes(input), adapter ?? {}, guide);
}

class Binary implements OpenBinary {
  readonly outline: Outline;
  readonly #wrapped: Wrapped | undefined;

  constructor(
    readonly bytes: Uint8Array,
    private readonly adapter: Adapter,
    private readonly guide: Guide,
  ) {
    try {
      this.#wrapped = guide.unwrap?.(bytes);
    } catch (error) {
      // The decoder meets the same damage, and says where it is.
      if (!(error instanceof DecodeError)) throw error;
    }
    const study = new Study(this.#wrapped?.bytes ?? bytes, adapter, guide);
    this.outline = new Outline(study, this.#wrapped?.note);
  }

  withValue(id: string, text: string): OpenBinary {
    const parts = this.outline.partsTo(id) ?? [];
    const slot = parts.at(-1)?.slot;
    if (!slot) throw new InputError("this is not a single value");
    const value = parseScalar(text, slot.value);
    if (formatScalar(value) === formatScalar(slot.value)) return this;
    let edited: Binary;
    try {
      edited = this.#with(slot.write(value));
    } catch (cause) {
      if (!(cause instanceof EncodeError)) throw cause;
      throw new InputError(cause.message, { cause });
    }
    const damage = newDamage(this.outline, edited.outline);
    if (damage) throw new InputError(`the file would not be valid: ${damage.message}`);
    const found = [edited.outline.partsTo(id)?.at(-1), counterpartOf(parts, edited.outline)];
    const held = found.flatMap((part) =>
      part?.label === parts.at(-1)?.label ? (part?.slot ?? []) : [],
    );
    if (held.some((each) => isSame(each.value, value))) return edited;
    const other = held.length > 0 ? describeScalar(held[0].value) : "something else";
    throw new InputError(`the file would hold ${other} here, not ${describeScalar(value)}`);
  }

  withBytes(offset: number, bytes: Uint8Array): OpenBinary {
    const copy = new Uint8Array(this.outline.bytes);
    if (!(offset >= 0 && offset + bytes.length <= copy.length))
      throw new InputError(`the file ends after ${copy.length} bytes`);
    copy.set(bytes, offset);
    return this.#with(copy);
  }

  #with(content: Uint8Array): Binary {
    return new Binary(this.#wrapped?.wrap(content) ?? content, this.adapter, this.guide);
  }
}

/** A file that could not be read may be mended one value at a time, but not made worse. */
function newDamage(before: Outline, after: Outline): Error | undefined {
  const reach = ({ problem }: Outline): number =>
    problem instanceof DecodeError ? problem.offset : problem ? 0 : Infinity;
  if (reach(after) < reach(before)) return after.problem;
  if (before.problem ?? after.warnings.length <= before.warnings.length) return undefined;
  const known = new Set(before.warnings.map(({ path }) => path));
  return after.warnings.find(({ path }) => !known.has(path)) ?? after.warnings.at(-1);
}

/** The part in the same place. Its id differs if the edit has moved the start of a function. */
function counterpartOf(parts: Part[], outline: Outline): Part | undefined {
  const depth = parts.findLastIndex(({ isPlaced }) => isPlaced);
  const around = outline.partsTo(outline.nodeAt(parts[depth].extents.at(0)?.offset ?? 0));
  let part = around?.findLast(({ label }) => label === parts[depth].label);
  for (const { label } of parts.slice(depth + 1))
    part = [...eachOf(part?.children() ?? [])].find((child) => child.label === label);
  return part;
}

/** Bytes may come back as text, and a field of single precision holds the nearest number that it can. */
function isSame(held: Scalar, wanted: Scalar): boolean {
  const bytesOf = (value: Scalar): Scalar =>
    typeof value === "string" ? new TextEncoder().encode(value) : value;
  if (typeof held !== typeof wanted && [held, wanted].some((value) => value instanceof Uint8Array))
    return formatScalar(bytesOf(held)) === formatScalar(bytesOf(wanted));
  const isFraction = typeof wanted === "number" && !Number.isInteger(wanted);
  return (
    formatScalar(held) === formatScalar(wanted) || (isFraction && held === Math.fround(wanted))
  );
}
