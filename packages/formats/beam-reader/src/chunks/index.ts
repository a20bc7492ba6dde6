import type { Chunk } from "../model.js";
import { atomChunk } from "./atoms.js";
import { codeChunk } from "./code.js";
import type { ChunkCodec } from "./codec.js";
import { debugChunk } from "./debug.js";
import { lineChunk } from "./lines.js";
import { recordChunk } from "./records.js";
import { funChunk, functionChunk, importChunk, stringChunk } from "./tables.js";
import { debugTermChunk, literalChunk, termChunk } from "./terms.js";
import { typeChunk } from "./types.js";

export type KnownId = Exclude<Chunk["id"], "raw">;

export const CODECS: Record<KnownId, ChunkCodec<Chunk>> = {
  Atom: atomChunk,
  AtU8: atomChunk,
  Code: codeChunk,
  StrT: stringChunk,
  ImpT: importChunk,
  ExpT: functionChunk,
  LocT: functionChunk,
  FunT: funChunk,
  LitT: literalChunk,
  Line: lineChunk,
  Type: typeChunk,
  DbgB: debugChunk,
  Recs: recordChunk,
  Attr: termChunk,
  CInf: termChunk,
  Meta: termChunk,
  Abst: debugTermChunk,
  Dbgi: debugTermChunk,
  Docs: termChunk,
  ExDc: termChunk,
  ExDp: termChunk,
  ExCk: termChunk,
};

export function isKnownId(id: string): id is KnownId {
  return Object.hasOwn(CODECS, id);
}
