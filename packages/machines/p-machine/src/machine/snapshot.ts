import type { Reader, Writer } from "@vm/binary";
import { stored, type StateCodec } from "@vm/machine";
import { MAX_INTEGER, MIN_INTEGER } from "../constants.js";
import type { Call } from "./call-stack.js";
import { MARK_SIZE, type Processor } from "./processor.js";
import { isOrdinal, Kind } from "./store.js";

/** The version of this machine's part of a snapshot. */
export const STATE_VERSION = 1;

/** A cell is its kind and eight bytes. */
const CELL_SIZE = 9;

type Registers = Pick<Processor, "pc" | "sp" | "mp" | "ep" | "floor"> & { calls: Call[] };
type InputState = Pick<Processor["input"], "hasStarted" | "hasEnded"> & { unread: Uint8Array };

function registersCodec({ store, constants }: Processor): StateCodec<Registers> {
  const word = stored.integer(MIN_INTEGER, MAX_INTEGER);
  const top = stored.integer(-1, store.size - 1);
  const frame = stored.integer(0, Math.max(0, store.size - MARK_SIZE));
  const site = stored.integer(0, constants.file.instructions.length - 1);
  const calls = stored.list(stored.record<Call>({ site, mp: frame, floor: top }), 0, store.size);
  return stored.record<Registers>({ pc: word, sp: top, mp: frame, ep: word, floor: top, calls });
}

function inputCodec(): StateCodec<InputState> {
  const { boolean, bytes } = stored;
  return stored.record<InputState>({ unread: bytes(), hasStarted: boolean, hasEnded: boolean });
}

/** Writes the registers, the input that is waiting, and the cells up to the last that is set. */
export function writeState(writer: Writer, cpu: Processor): void {
  const { pc, sp, mp, ep, floor, store } = cpu;
  const { kinds, sets } = store;
  registersCodec(cpu).write(writer, { pc, sp, mp, ep, floor, calls: cpu.calls.list() });
  inputCodec().write(writer, cpu.input);
  const count = kinds.findLastIndex((kind) => kind !== Kind.Unset) + 1;
  writer.u32(count);
  for (let address = 0; address < count; address++) {
    const value = store.valueAt(address);
    writer.u8(kinds[address]);
    if (kinds[address] === Kind.Set) writer.u64(sets[address]);
    // The bits of a NaN differ between runs that are otherwise the same.
    else writer.f64(Number.isNaN(value) ? NaN : value);
  }
}

/** Reads and checks a state, and returns the function that puts it in place. */
export function readState(reader: Reader, cpu: Processor): () => void {
  const { store } = cpu;
  const { calls, ...registers } = registersCodec(cpu).read(reader);
  const input = inputCodec().read(reader);
  const count = reader.u32();
  if (count > store.size) reader.fail("invalid", `the stack has no room for ${count} cells`);
  const cells = reader.list("cells", count, CELL_SIZE, () => readCell(reader, cpu));
  return () => {
    Object.assign(cpu, registers, { isHalted: false });
    cpu.calls.replace(calls);
    Object.assign(cpu.input, input);
    store.clear(0, store.size);
    cells.forEach(([kind, value], address) => {
      store.put(address, kind, typeof value === "number" ? value : 0);
      if (typeof value === "bigint") store.sets[address] = value;
    });
  };
}

function readCell(reader: Reader, { constants }: Processor): [Kind, number | bigint] {
  const kind: Kind = reader.u8();
  if (kind === Kind.Set) return [kind, reader.u64()];
  if (kind === Kind.Real) return [kind, reader.f64()];
  if (kind === Kind.Unset) return [kind, stored.integer(0, 0).read(reader)];
  if (isOrdinal(kind)) return [kind, stored.integer(MIN_INTEGER, MAX_INTEGER).read(reader)];
  if (kind !== Kind.String) reader.fail("invalid", `no cell is of kind ${kind}`, reader.offset - 1);
  return [kind, stored.integer(0, constants.characters.length - 1).read(reader)];
}
