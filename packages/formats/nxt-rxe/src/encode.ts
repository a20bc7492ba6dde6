import { Writer, type Bytes } from "@vm/binary";
import { writeInstruction } from "./code.js";
import { encodeDataspace } from "./dataspace/write.js";
import { DATASPACE_FIELDS, MAGIC, type DataspaceHeader } from "./header.js";
import { linkWith } from "./link.js";
import type { Executable } from "./model.js";

/** Writes an RXE file, and lays the dataspace out if the model does not. Throws an `EncodeError`. */
export function encode(executable: Executable): Bytes {
  return Writer.encode((writer) => write(writer, executable), { littleEndian: true });
}

function write(writer: Writer, executable: Executable): void {
  const linked = linkWith(writer, executable);
  const { layout, clumps } = linked;
  const { records, staticDefaults, dynamicDefaults } = encodeDataspace(writer, linked, layout);
  const header: DataspaceHeader = {
    ...layout,
    count: records.length,
    defaultsSize: staticDefaults.length + dynamicDefaults.length,
    dynamicOffset: staticDefaults.length,
  };

  writer.latin1(MAGIC);
  writer.bytes(writer.nested((part) => part.u16(executable.version, "version")).reverse());
  for (const name of DATASPACE_FIELDS) writer.u16(header[name], name);
  writer.u16(clumps.length, "clumps");
  writer.u16(linked.codeSize, "codeSize");

  writer.list("records", records, (_, [type, flags, descriptor]) => {
    writer.u8(type);
    writer.u8(flags);
    writer.u16(descriptor);
  });
  writer.bytes(staticDefaults);
  writer.bytes(dynamicDefaults);
  if (writer.length % 2) writer.u8(layout.padding[0], "padding");

  writer.list("clumps", clumps, (_, { fireCount, dependents, start }) => {
    writer.u8(fireCount, "fireCount");
    writer.u8(dependents.length, "dependents");
    writer.u16(start);
  });
  writer.list("clumps", clumps, (_, { dependents }) => {
    for (const clump of dependents) writer.u8(clump, "dependents");
  });
  if (writer.length % 2) writer.u8(layout.padding[1], "padding");
  writer.list("clumps", clumps, (_, { code }) => writer.list("code", code, writeInstruction));
}
