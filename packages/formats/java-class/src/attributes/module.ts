import { list, struct, u16, type Codec, type Fields } from "../codec.js";
import type { AttributeFields, ModuleDeclaration } from "../model/index.js";
import { className, moduleName, optional, packageName, text } from "../references.js";

const version = optional(text);
const packageAccess: Codec<ModuleDeclaration["exports"]> = list(
  struct({ package: packageName, flags: u16, to: list(moduleName) }),
);

export const moduleFields: Fields<ModuleDeclaration> = {
  name: moduleName,
  flags: u16,
  version,
  requires: list(struct({ module: moduleName, flags: u16, version })),
  exports: packageAccess,
  opens: packageAccess,
  uses: list(className),
  provides: list(struct({ service: className, with: list(className) })),
};

const hash: Codec<Uint8Array> = {
  size: 2,
  read: ({ reader }, name) => reader.bytes(reader.u16("hashLength"), name),
  write({ writer }, bytes, name) {
    writer.u16(bytes.length, name);
    writer.bytes(bytes, name);
  },
};

export const moduleHashesFields: Fields<AttributeFields["ModuleHashes"]> = {
  algorithm: text,
  hashes: list(struct({ module: moduleName, hash })),
};
