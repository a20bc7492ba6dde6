import { Reader, type SpanOptions } from "@vm/binary";
import { classAttributes } from "./attributes/index.js";
import type { Input } from "./codec.js";
import { readHeader, readVersion } from "./header.js";
import { DEFAULT_DEPTH, MAX_DEPTH } from "./limits.js";
import { fields, methods } from "./members.js";
import type { ClassFile } from "./model/index.js";
import { PoolReader } from "./pool/read.js";
import { mayRepeat, recordUses } from "./pool/repeats.js";
import { PoolScan } from "./pool/scan.js";
import { className } from "./references.js";
import { hasShortCode } from "./version.js";

/** The options of {@link decode}. */
export interface DecodeOptions extends SpanOptions {
  /** Whether to decode each method's instructions, or keep their bytes. Default: false. */
  instructions?: boolean;
  /** The names of attributes to leave raw, such as ones that an obfuscator has filled with junk. */
  except?: readonly string[];
  /** How deep the values of annotations may nest, up to 400. Default: 64. */
  maxDepth?: number;
}

/** Decodes a class file. Throws a `DecodeError` for bad input. */
export function decode(bytes: Uint8Array, options: DecodeOptions = {}): ClassFile {
  const reader = new Reader(bytes, { spans: options.spans });
  const version = readVersion(reader);
  const scan = new PoolScan(reader, version.majorVersion);
  const { entries, hasUnusualText } = new PoolReader(scan);
  const input: Input = {
    reader,
    pool: entries,
    tags: scan,
    onUse: hasUnusualText || mayRepeat(scan) ? recordUses(entries) : undefined,
    hasShortCode: hasShortCode(version),
    wantsInstructions: options.instructions ?? false,
    except: options.except ?? [],
    maxDepth: Math.min(options.maxDepth ?? DEFAULT_DEPTH, MAX_DEPTH),
    depth: 0,
  };

  const file = Object.assign(
    readHeader(reader, version, (name) => className.read(input, name)),
    {
      fields: fields.read(input, "fields"),
      methods: methods.read(input, "methods"),
      attributes: classAttributes.read(input, "attributes"),
      constantPool: entries,
    },
  );
  if (reader.remaining > 0) reader.fail("invalid", `${reader.remaining} bytes follow the class`);
  return file;
}
