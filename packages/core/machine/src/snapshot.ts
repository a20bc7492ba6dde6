import { crc32, Reader, Writer, type Bytes } from "@vm/binary";
import type { Stop } from "./contract.js";

const MAGIC = "VMSN";
const ENVELOPE_VERSION = 1;
const CHECKSUM_SIZE = 4;
/** Leaves a restored run room to go on counting exactly. */
const MAX_STEPS = 2 ** 52;

/** What a snapshot is of. A machine restores only its own kind. */
export interface SnapshotIdentity {
  /** The system's id. */
  system: string;
  /** The version of the system's part of the snapshot, from 1. */
  version: number;
  /** A 32-bit hash of the program, and of the options that change its meaning. */
  fingerprint: number;
  /** Other hashes that the same program may have, such as those that an earlier release gave it. */
  aliases?: readonly number[];
}

/** What every machine keeps, whatever its system. */
export interface Progress {
  steps: number;
  /** How the machine ended, once it has halted or faulted. */
  end: Stop | undefined;
}

enum Ending {
  None,
  Halted,
  Exited,
  Faulted,
}

export function encodeSnapshot(
  identity: SnapshotIdentity,
  { steps, end }: Progress,
  writeState: (writer: Writer) => void,
  maxLength: number,
  stateSize?: number,
): Bytes {
  const writer = new Writer({ littleEndian: true, maxLength });
  writer.latin1(MAGIC);
  writer.u16(ENVELOPE_VERSION);
  writeText(writer, identity.system);
  writer.u16(identity.version);
  writer.u32(identity.fingerprint);
  writer.u64(steps);
  writeEnd(writer, end);
  if (stateSize !== undefined) writer.makeRoom(stateSize + CHECKSUM_SIZE);
  writeState(writer);
  writer.u32(crc32(writer.peek()));
  const bytes = writer.peek();
  return bytes.length === bytes.buffer.byteLength ? bytes : writer.finish();
}

export function decodeSnapshot<State>(
  bytes: Uint8Array,
  identity: SnapshotIdentity,
  readState: (reader: Reader, version: number, fingerprint: number) => State,
): Progress & { state: State } {
  const reader = new Reader(bytes, { littleEndian: true });
  reader.magic(MAGIC, "magic");
  readVersion(reader, ENVELOPE_VERSION);
  const size = Math.max(0, reader.remaining - CHECKSUM_SIZE);
  const checked = reader.offset + size;
  if (size === 0 || crc32(bytes.subarray(0, checked)) !== reader.view.getUint32(checked, true)) {
    reader.fail("checksum", "the snapshot is damaged or cut short", checked);
  }

  return reader.region(size, () => {
    const system = readText(reader);
    if (system !== identity.system) {
      reader.fail("invalid", `the snapshot is of ${system}, not of ${identity.system}`);
    }
    const version = readVersion(reader, identity.version);
    const fingerprint = reader.u32("fingerprint");
    if (fingerprint !== identity.fingerprint && !identity.aliases?.includes(fingerprint)) {
      reader.fail("invalid", "the snapshot is of another program", reader.offset - 4);
    }
    const steps = Number(reader.u64("steps"));
    if (steps > MAX_STEPS) reader.fail("invalid", "no run takes so many steps", reader.offset - 8);
    const end = reader.field("end", readEnd);
    return {
      steps,
      end,
      state: reader.field("state", () => readState(reader, version, fingerprint)),
    };
  });
}

function readVersion(reader: Reader, newest: number): number {
  const version = reader.u16("version");
  if (version >= 1 && version <= newest) return version;
  const reason = `the snapshot has version ${version}, and this release reads up to ${newest}`;
  return reader.fail("unsupported", reason, reader.offset - 2);
}

function writeEnd(writer: Writer, end: Stop | undefined): void {
  if (end?.status === "fault") {
    writer.u8(Ending.Faulted);
    writeText(writer, end.fault.code);
    writer.i64(end.fault.pc);
    writeText(writer, end.fault.message);
  } else if (end?.status === "halted" && end.exitCode !== undefined) {
    writer.u8(Ending.Exited);
    writer.i64(end.exitCode);
  } else {
    writer.u8(end ? Ending.Halted : Ending.None);
  }
}

function readEnd(reader: Reader): Stop | undefined {
  const ending: Ending = reader.u8();
  switch (ending) {
    case Ending.None:
      return undefined;
    case Ending.Halted:
      return { status: "halted" };
    case Ending.Exited:
      return { status: "halted", exitCode: Number(reader.i64()) };
    case Ending.Faulted: {
      const fault = { code: readText(reader), pc: Number(reader.i64()), message: readText(reader) };
      return { status: "fault", fault };
    }
    default:
      return reader.fail("invalid", "no run ends this way", reader.offset - 1);
  }
}

function writeText(writer: Writer, text: string): void {
  writer.sized32(() => writer.bytes(new TextEncoder().encode(text)));
}

function readText(reader: Reader): string {
  return reader.utf8(reader.u32());
}
