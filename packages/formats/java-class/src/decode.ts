import { Reader, type BytesLike, type SpanOptions } from "@vm/binary";
import { classAttributes } from "./attributes/index.js";
import type { Input } from "./codec.js";
import { readHeader, readVersion } from "./header.js";
import { DEFAULT_DEPTH, MAX_DEPTH } from "./limits.js";
import { fields, methods } from "./members.js";
import type { ClassFile } from "./model/index.js";
import { PoolReader } from "./pool/read.js";
import { recordUses } from "./pool/repeats.js";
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
export function decode(bytes: BytesLike, options: DecodeOptions = {}): ClassFile {
  const reader = new Reader(bytes, { spans: options.spans });
  const version = readVersion(reader);
  const scan = new PoolScan(reader, version.majorVersion);
  const { entries, mayRepeat } = new PoolReader(scan);
  const input: Input = {
    reader,
    pool: entries,
    tags: scan,
    onUse: mayRepeat ? recordUses(entries) : undefined,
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
  if (reader.remaining > 0) reader.fail("invalid", `${reader.remaining} bytes follow the class`);
  return file;
}
