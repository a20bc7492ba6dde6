import { fieldAttributes, methodAttributes } from "./attributes/index.js";
import { list, struct, u16, type Codec } from "./codec.js";
import type { Attribute, Member } from "./model/index.js";
import { text } from "./references.js";

function members(attributes: Codec<Attribute[]>): Codec<Member[]> {
  return list({
    ...struct<Member>({ accessFlags: u16, name: text, descriptor: text, attributes }),
    read: (input) => ({
      accessFlags: (input.memberFlags = input.reader.u16("accessFlags")),
      name: text.read(input, "name"),
      descriptor: text.read(input, "descriptor"),
      attributes: attributes.read(input, "attributes"),
    }),
  });
}

export const fields = members(fieldAttributes);
export const methods = members(methodAttributes);
