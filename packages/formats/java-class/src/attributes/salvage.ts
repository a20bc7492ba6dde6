import { DecodeError } from "@vm/binary";
import type { Codec, Input } from "../codec.js";
import { MAX_DAMAGED } from "../limits.js";
import type { Attribute, RawAttribute } from "../model/index.js";
import { PoolChecksums } from "../pool/checksums.js";
import { checkUsedUp } from "../region.js";
import { isIgnored } from "./ignored.js";

/**
 * Reads an attribute that fills the reader's region. A damaged one is kept raw if the caller takes
 * warnings or the JVM would overlook it. Whatever was noted while reading it is then taken back.
 */
export function readOrSalvage(input: Input, name: string, codec: Codec<Attribute>): Attribute {
  const { reader, uses, warnings, targets } = input;
  const { offset, end, path, spans } = reader;
  const pathLength = path.length;
  const spanCount = spans?.length ?? 0;
  const useCount = uses?.length ?? 0;
  const warningCount = warnings?.length ?? 0;
  const wasOverrun = targets?.isOverrun ?? false;
  try {
    const attribute = codec.read(input);
    checkUsedUp(reader);
    return attribute;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const data = reader.source.subarray(offset, end);
    if (!warnings && (error.code === "limit" || !isIgnored(input, name, data))) throw error;

    Object.assign(reader, { offset, end });
    Object.assign(input, { targets, depth: 0 });
    path.length = pathLength;
    spans?.splice(spanCount);
    uses?.splice(useCount);
    warnings?.splice(warningCount);
    if (targets) targets.isOverrun = wasOverrun;
    return keepRaw(input, name, error);
  }
}

function keepRaw(input: Input, name: string, error: DecodeError): RawAttribute {
  const { reader, pool } = input;
  if (++input.damagedCount > MAX_DAMAGED) {
    reader.fail("limit", `more than ${MAX_DAMAGED} attributes are damaged`);
  }
  const { code, offset, path, reason } = error;
  const warning = `${reason} (in the attribute ${name})`;
  input.warnings?.push(new DecodeError(code, offset, path, warning));

  const data = reader.bytes(reader.remaining, "data");
  const poolLength = pool.length;
  input.checksums ??= new PoolChecksums(pool);
  const poolChecksum = input.checksums.ofEntriesNamedBy({ name, data }, poolLength);
  return { kind: "raw", name, data, damage: { reason, poolLength, poolChecksum } };
}
