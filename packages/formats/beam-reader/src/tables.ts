import type { BeamFile, Chunk, ChunkWithId } from "./model.js";
import { withoutUnchecked } from "./unchecked.js";

/** A file's chunk with the given id. Of several it is the last, which the runtime loads. */
export function findChunk<Id extends Chunk["id"]>(
  file: BeamFile,
  id: Id,
): ChunkWithId<Id> | undefined {
  const mayBeUnchecked = id === "Dbgi" || id === "Abst" || id === "raw";
  const chunks = mayBeUnchecked ? file.chunks : withoutUnchecked(file.chunks);
  return chunks.findLast((chunk): chunk is ChunkWithId<Id> => chunk.id === id);
}

/** A file's atom table, whichever encoding it has. Index 1 is the first element. */
export function findAtoms(file: BeamFile): string[] {
  return (findChunk(file, "AtU8") ?? findChunk(file, "Atom"))?.atoms ?? [];
}

/** The atom at an index, or the index itself, as in `atom(7)`, where the table has none. */
export function atomAt(atoms: readonly string[], index: number): string {
  return atoms[index - 1] ?? `atom(${index})`;
}

/** The four characters that name a chunk in the file. */
export function chunkName(chunk: Chunk): string {
  return chunk.id === "raw" ? chunk.name : chunk.id;
}
