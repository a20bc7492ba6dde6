import { Writer, type Bytes } from "@vm/binary";
import { classAttributes } from "./attributes/index.js";
import { VERBATIM } from "./code/labels.js";
import { list, type Output } from "./codec.js";
import { fields, methods } from "./members.js";
import type { ClassFile } from "./model/index.js";
import { PoolWriter } from "./pool/builder.js";
import { PoolChecksums } from "./pool/checksums.js";
import { className, optional } from "./references.js";
import { hasShortCode, MAGIC } from "./version.js";

const optionalClass = optional(className);

/** Encodes a class file, with every index, length and offset worked out anew. */
export function encode(file: ClassFile): Bytes {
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
