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
import { hasShortCode, MAGIC } from "./version.js";

const optionalClass = optional(className);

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
  return Writer.encode((writer) => {
    writer.u32(MAGIC);
    writer.u16(file.minorVersion, "minorVersion");
    writer.u16(file.majorVersion, "majorVersion");

    // The pool comes first in the file, but grows while the rest is written.
    let pool!: PoolWriter;
    const rest = writer.nested((inner) => {
      pool = new PoolWriter(file.constantPool, inner);
      writeClass(file, {
        writer: inner,
        pool,
        checksums: new PoolChecksums(file.constantPool),
        hasShortCode: hasShortCode(file),
        hasPool: file.constantPool.length > 0,
        ...VERBATIM,
        depth: 0,
      });
    });
    writer.u16(pool.entries.length);
    writer.bytes(pool.stored.finish());
    writer.bytes(rest);
    if (file.trailing) writer.bytes(file.trailing, "trailing");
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
  list(optionalClass).write(output, interfaces, "interfaces");
  fields.write(output, file.fields, "fields");
  methods.write(output, file.methods, "methods");
  classAttributes.write(output, file.attributes, "attributes");
}
