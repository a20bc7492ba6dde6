import type { BeamFile, Chunk, ChunkWithId } from "./model.js";

/** A file's first chunk with the given id. */
export function findChunk<Id extends Chunk["id"]>(
  file: BeamFile,
  id: Id,
): ChunkWithId<Id> | undefined {
  return file.chunks.find((chunk): chunk is ChunkWithId<Id> => chunk.id === id);
}

/** A file's atom table, whichever encoding it has. Index 1 is the first element. */
export function findAtoms(file: BeamFile): string[] {
  return (findChunk(file, "AtU8") ?? findChunk(file, "Atom"))?.atoms ?? [];
}

/** The four characters that name a chunk in the file. */
export function chunkName(chunk: Chunk): string {
  return chunk.id === "raw" ? chunk.name : chunk.id;
}
