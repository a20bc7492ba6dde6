import { DecodeError, decodeLatin1, toHex, type Reader } from "@vm/binary";
import { MAGIC, VERSION } from "./fields.js";

const SUPPORTED = "only 0.11 with the instruction set of 9 December 2013 is read";
/** Every compiler opens rule 0 with RULE 0 and a loop over `_init`, whose shape tells its age. */
const RULE_ZERO = "1000000000";
const LOOP_WITHOUT_REGISTER = /^a000.{4}0e000000/;
const OUR_LOOP = /^a000/;
const OPENING_SIZE = 13;
const NODE_COUNT_OFFSET = 17;
const NODES_OFFSET = 21;
const WIDE_NODE_SIZE = 16;

export function readHeader(reader: Reader): void {
  const start = decodeLatin1(reader.source.subarray(0, MAGIC.length));
  if (!MAGIC.startsWith(start)) {
    const reason = `the signature "${MAGIC}" is missing: this is Meld bytecode from before version 0.5, or not Meld bytecode; ${SUPPORTED}`;
    reader.fail("bad-magic", reason, 0, "magic");
  }
  reader.magic(MAGIC, "magic");
  const version = `${reader.u32("major")}.${reader.u32("minor")}`;
  if (version !== `${VERSION.major}.${VERSION.minor}`) {
    reader.fail(
      "unsupported",
      `this is Meld bytecode ${version}; ${SUPPORTED}`,
      MAGIC.length,
      "version",
    );
  }
}

/** Three instruction sets or more call themselves 0.11. Throws if code failed for being of another. */
export function refuseOtherInstructionSet(
  bytes: Uint8Array,
  firstRule: number,
  error: DecodeError,
): void {
  const opening = toHex(bytes.subarray(firstRule, firstRule + OPENING_SIZE));
  if (!opening.startsWith(RULE_ZERO)) return;
  const loop = opening.slice(RULE_ZERO.length);
  const isEarlier = LOOP_WITHOUT_REGISTER.test(loop);
  if (!isEarlier && OUR_LOOP.test(loop)) return;
  const set = isEarlier
    ? "the earlier, generic instruction set (ITER has no register)"
    : `what looks like a later instruction set (${error.reason})`;
  throw new DecodeError(
    "unsupported",
    error.offset,
    error.path,
    `this is Meld bytecode 0.11 with ${set}; ${SUPPORTED}`,
  );
}

/** Later files still say 0.11, but their node ids have 64 bits. Throws if the file is one of them. */
export function refuseWideNodes({ view }: Reader): void {
  const count = view.byteLength < NODES_OFFSET ? 0 : view.getUint32(NODE_COUNT_OFFSET, true);
  if (count === 0 || NODES_OFFSET + count * WIDE_NODE_SIZE > view.byteLength) return;
  for (let index = 0; index < count; index++) {
    const at = NODES_OFFSET + index * WIDE_NODE_SIZE;
    if (view.getBigUint64(at, true) >= count || view.getBigUint64(at + 8, true) >> 32n) return;
  }
  const reason = `this is a later Meld bytecode 0.11, with 64-bit node ids; ${SUPPORTED}`;
  throw new DecodeError("unsupported", NODES_OFFSET, "nodes", reason);
}
