import * as caml from "@vm/caml-bytecode";
import { fromTree, toTree, type Tree } from "@vm/caml-marshal";
import type { Adapter, CrossCheck, Format } from "../adapter.js";
import { marshalOptions } from "./caml-marshal.js";
import { summarize } from "./caml-summary.js";

const camlFormat: Format<caml.CamlFile, caml.CamlFile<Tree>> = {
  modelVersion: 1,
  decode: (bytes, options) => caml.decode(bytes, marshalOptions(options)),
  encode: caml.encode,
  startCrossCheck,
  toStored: (file) => caml.mapValues(file, toTree),
  fromStored: (file) => caml.mapValues(file, fromTree),
  summarize,
};

export const adapter: Adapter = {
  format: camlFormat,
  disassemble: (bytes, limits) => caml.disassemble(bytes, marshalOptions(limits)),
  strip: ({ bytes }) => ({ bytes: caml.strip(bytes), warnings: [] }),
  listParts: (bytes, limits) => caml.listParts(bytes, marshalOptions(limits)),
  debuggingInDiff: "ignore",
};

function startCrossCheck(): CrossCheck<caml.CamlFile> {
  const check = new caml.ConsistencyCheck();
  return {
    add: (name, file) => check.add(name, file),
    disagreements: () =>
      check.inconsistencies().map(({ name, versions }) => ({
        subject: `interface ${name}`,
        sides: versions.map(({ digest, files }) => ({ form: digest, files })),
      })),
  };
}
