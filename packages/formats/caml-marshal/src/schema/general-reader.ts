import { DecodeError } from "@vm/binary";
import { Code } from "../codes.js";
import { MarshalDecoder, MAX_VALUES, ObservedReader } from "../decode.js";
import type { CodeObserver } from "../graph-reader.js";
import { fieldsOf } from "../lists.js";
import type { CustomCodec, FloatArray, Leaf, Value } from "../model.js";
import { PlainBuilder } from "./from-graph.js";
import { Complaint, GraphView, type Budget, type Slot } from "./graph-view.js";
import { codecsOf, type Type } from "./type.js";
import type { UnpackOptions } from "./unpack.js";

/**
 * Lists and maps that share parts in OCaml are separate arrays and `Map`s here, so a small file can
 * ask for a great many items. By default it gets this many, and {@link FOR_EACH_VALUE} for each of its own.
 */
const FREE_COPIES = 2 ** 21;
const FOR_EACH_VALUE = 8;

/** Reads any value: it decodes the whole graph first, and then gives that its type. */
export class GeneralReader {
  /** The offset after the last value that was read. */
  end = 0;
  /** How many values that one held. */
  valueCount = 0;
  readonly #decoder: MarshalDecoder;
  /** The decoder has this array, to which each type adds its own. */
  readonly #codecs: CustomCodec[];
  readonly #types = new Set<Type>();
  readonly #budget: Budget;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly options: UnpackOptions,
  ) {
    const { maxValues, maxInflatedSize, codecs = [] } = options;
    this.#codecs = [...codecs];
    this.#decoder = new MarshalDecoder({ maxValues, maxInflatedSize, codecs: this.#codecs });
    this.#budget = { left: maxValues ?? FREE_COPIES };
  }

  read(start: number, type: Type, valuesLeft: number): unknown {
    if (!this.#types.has(type)) this.#codecs.unshift(...codecsOf(type));
    this.#types.add(type);
    const shared = new Set<Value>();
    let [count, floats] = [0, 0];
    const reader = this.#readerAt(start, (code) => {
      const isReference = !code.isObject && code.reader.source[code.start] < Code.SmallBlock;
      if (isReference && typeof code.value === "object") shared.add(code.value);
      if (code.isObject && (code.value as Leaf).type === "floats")
        floats += (code.value as FloatArray).values.length;
      count++;
      return true;
    });
    const { value, compressed } = this.#decoder.read(reader);
    if (count > valuesLeft) {
      const limit = this.options.maxValues ?? MAX_VALUES;
      reader.fail("limit", `there are more values than the limit of ${limit}`, start);
    }
    this.#budget.left += FOR_EACH_VALUE * (count + floats);

    const holder = [value];
    const builder = new PlainBuilder(new GraphView(shared, this.#budget));
    const errorOf = ({ code, path, reason }: Complaint, offset = start): DecodeError =>
      new DecodeError(code, offset, path, reason);
    try {
      const plain = builder.build(holder, type);
      for (const warning of builder.warnings) this.options.warnings?.push(errorOf(warning));
      this.valueCount = count;
      this.end = reader.offset;
      return plain;
    } catch (error) {
      if (!(error instanceof Complaint)) throw error;
      if (compressed) throw errorOf(error);
      throw errorOf(error, this.#offsetOf(start, ordinalOf(holder, error.slot, shared)));
    }
  }

  #readerAt(offset: number, observe: CodeObserver): ObservedReader {
    return Object.assign(new ObservedReader(this.bytes, observe), { offset });
  }

  /** Where a value's code with some number starts. */
  #offsetOf(start: number, ordinal: number): number {
    let [offset, count] = [start, 0];
    const reader = this.#readerAt(start, (code) => {
      if (count++ === ordinal) offset = code.start;
      return false;
    });
    new MarshalDecoder({ maxValues: Infinity, codecs: this.#codecs }).read(reader);
    return offset;
  }
}

/** The number of the code that fills a slot. The codes come depth first, and each object once. */
function ordinalOf(holder: Value[], [fields, index]: Slot, shared: Set<Value>): number {
  const met = new Set<Value>();
  const open: Slot[] = [[holder, 0]];
  let ordinal = 0;
  for (let top = open.at(-1); top; top = open.at(-1), ordinal++) {
    if (top[0] === fields && top[1] === index) break;
    const value = top[0][top[1]++];
    if (top[1] === top[0].length) open.pop();
    if (met.has(value)) continue;
    if (shared.has(value)) met.add(value);
    const isInfix = typeof value === "object" && "closure" in value;
    const inner = isInfix ? [value.closure] : (fieldsOf(value) ?? []);
    if (inner.length > 0) open.push([inner, 0]);
  }
  return ordinal;
}
