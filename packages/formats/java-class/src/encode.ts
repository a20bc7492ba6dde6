import { Writer, type Bytes, type MappableOptions } from "@vm/binary";
import { classAttributes } from "./attributes/index.js";
import { VERBATIM } from "./code/labels.js";
import { list, type Output } from "./codec.js";
import { computeClass } from "./frames/compute.js";
import type { Hierarchy } from "./hierarchy/hierarchy.js";
import { fields, methods } from "./members.js";
import type { ClassFile } from "./model/index.js";
import { PoolWriter } from "./pool/builder.js";
import { PoolChecksums } from "./pool/checksums.js";
import { className, optional } from "./references.js";
import { setNumber, withScratch } from "./scratch.js";
import { hasShortCode, MAGIC } from "./version.js";

const POOL_COUNT_OFFSET = 8;
const optionalClass = optional(className);
const interfaceTable = list(optionalClass);

/** The options of {@link encode}. */
export interface EncodeOptions extends MappableOptions {
  /**
   * What to work out for each method, in the place of what the model states. `limits` is
   * `maxStack` and `maxLocals`, and `frames` is those and the `StackMapTable`. Default: nothing.
   */
  compute?: "frames" | "limits";
  /** The classes whose types may meet in a frame. Default: only the class that is encoded. */
  hierarchy?: Hierarchy;
}

/** Encodes a class file, with every index, length and offset worked out anew. */
export function encode(file: ClassFile, options?: EncodeOptions): Bytes {
  const { compute, hierarchy } = options ?? {};
  if (compute === undefined) return encodeAsStated(file);
  return encodeAsStated(computeClass(file, compute, hierarchy, encodeAsStated));
}

/** Encodes a class with the limits and frames that it states. It bundles none of their analysis. */
export function encodeAsStated(file: ClassFile): Bytes {
  return withScratch((scratch) => {
    // The pool comes first in the file, but grows while the rest is written.
    const head = new Writer({ buffer: scratch.pool });
    const body = new Writer({ buffer: scratch.body });
    body.run(() => {
      head.u32(MAGIC);
      head.u16(file.minorVersion, "minorVersion");
      head.u16(file.majorVersion, "majorVersion");
      head.u16(0);
      const pool = new PoolWriter(file.constantPool, body, scratch.tables, head);
      writeClass(file, {
        writer: body,
        pool,
        checksums: new PoolChecksums(file.constantPool),
        hasShortCode: hasShortCode(file),
        hasPool: file.constantPool.length > 0,
        locator: VERBATIM,
        labelTable: scratch.labels,
        attributeNames: [],
        depth: 0,
      });
      setNumber(head.claim(0), POOL_COUNT_OFFSET, 2, pool.entries.length);
      if (file.trailing) body.bytes(file.trailing, "trailing");
    });
    head.bytes(body.peek());
    return head.finish();
  });
}

function writeClass(file: ClassFile, output: Output): void {
  output.writer.u16(file.accessFlags, "accessFlags");
  className.write(output, file.name, "name");
  optionalClass.write(output, file.superclass, "superclass");
  let interfaces: (string | null)[] = file.interfaces;
  if (file.interfaceGaps) {
    interfaces = [...interfaces];
    for (const position of file.interfaceGaps) interfaces.splice(position, 0, null);
  }
  interfaceTable.write(output, interfaces, "interfaces");
  fields.write(output, file.fields, "fields");
  methods.write(output, file.methods, "methods");
  classAttributes.write(output, file.attributes, "attributes");
}
