import { fieldAttributes, methodAttributes } from "./attributes/index.js";
import { list, type Codec } from "./codec.js";
import type { Attribute, Member } from "./model/index.js";
import { text } from "./references.js";

function members(attributes: Codec<Attribute[]>): Codec<Member[]> {
  return list<Member>({
    size: 6 + attributes.size,
    read: (input) => ({
      accessFlags: (input.memberFlags = input.reader.u16("accessFlags")),
      name: text.read(input, "name"),
      descriptor: text.read(input, "descriptor"),
      attributes: attributes.read(input, "attributes"),
    }),
    write(output, member) {
      output.writer.u16(member.accessFlags, "accessFlags");
      text.write(output, member.name, "name");
      text.write(output, member.descriptor, "descriptor");
      attributes.write(output, member.attributes, "attributes");
    },
  });
}

export const fields = members(fieldAttributes);
export const methods = members(methodAttributes);
