import {
  DecodeError,
  Reader,
  type BytesLike,
  type SalvageOptions,
  type SpanOptions,
} from "@vm/binary";
import { classAttributes } from "./attributes/index.js";
import type { Input } from "./codec.js";
import { readHeader, readVersion } from "./header.js";
import { DEFAULT_DEPTH, MAX_DEPTH } from "./limits.js";
import { fields, methods } from "./members.js";
import type { ClassFile, DecodedClassFile } from "./model/index.js";
import { PoolReader } from "./pool/read.js";
import { recordUses } from "./pool/repeats.js";
import { PoolScan } from "./pool/scan.js";
import { className } from "./references.js";
import { hasShortCode } from "./version.js";

/** The options of {@link decode}. */
export interface DecodeOptions extends SpanOptions, SalvageOptions {
  /** Whether to decode each method's instructions, or keep their bytes. Default: false. */
  instructions?: boolean;
  /** The names of attributes to leave raw, without reading or checking them. */
  except?: readonly string[];
  /** How deep the values of annotations may nest, up to 400. Default: 64. */
  maxDepth?: number;
}

/** Decodes a class file with its instructions. Throws a `DecodeError` for bad input. */
export function decode(
  bytes: BytesLike,
  options: DecodeOptions & { instructions: true },
): DecodedClassFile;
/**
 * Decodes a class file. A damaged attribute is kept raw if the JVM would overlook it, or if there is
 * an array for `warnings`. Other bad input gets a `DecodeError`.
 */
export function decode(bytes: BytesLike, options?: DecodeOptions): ClassFile;
export function decode(bytes: BytesLike, options: DecodeOptions = {}): ClassFile {
  const reader = new Reader(bytes, { spans: options.spans });
  const version = readVersion(reader);
  const scan = new PoolScan(reader, version.majorVersion);
  const { entries, mayRepeat } = new PoolReader(scan);
  const input: Input = {
    reader,
    pool: entries,
    tags: scan,
    uses: mayRepeat ? [] : undefined,
    majorVersion: version.majorVersion,
    memberFlags: 0,
    warnings: options.warnings,
    damagedCount: 0,
    checksums: undefined,
    hasShortCode: hasShortCode(version),
    wantsInstructions: options.instructions ?? false,
    targets: undefined,
    attributeNames: new Array<number | undefined>(entries.length),
    copy: undefined,
    except: options.except,
    maxDepth: Math.min(options.maxDepth ?? DEFAULT_DEPTH, MAX_DEPTH),
    depth: 0,
  };

  const file = readHeader(reader, version, (name) => className.read(input, name)) as ClassFile;
  file.fields = fields.read(input, "fields");
  file.methods = methods.read(input, "methods");
  file.attributes = classAttributes.read(input, "attributes");
  file.constantPool = entries;
  if (input.uses) recordUses(entries, input.uses);
  if (reader.remaining > 0) {
    const reason = `${reader.remaining} bytes follow the class`;
    const error = new DecodeError("invalid", reader.offset, "", reason);
    if (!options.warnings) throw error;
    options.warnings.push(error);
    file.trailing = reader.rest("trailing");
  }
  return file;
}
