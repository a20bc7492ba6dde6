import { decodeLatin1, toBytes, type BytesLike } from "@vm/binary";
import { readZip } from "@vm/compression";
import { remap } from "../rewrite/remap.js";
import { Renamer } from "../rewrite/renamer.js";
import { applyMove, findMove, listMoves, withDots, type Moves } from "../rewrite/renaming.js";
import { parentsOf } from "./folders.js";
import { renameResource, splitAtRoot } from "./resources.js";
import { reporting, rewriteJar, type JarLimits, type RewrittenJar } from "./rewrite.js";

/** The options of {@link relocateJar}. */
export interface RelocateOptions extends JarLimits {
  /** Whether to change each string that is as a whole the name of what moves. Default: true. */
  strings?: boolean;
}

const JMOD_MAGIC = "JM\x01\0";

/**
 * Moves packages: their classes and resources, each use of them, and their names in the manifest
 * and in `META-INF/services`. Throws an `EncodeError` if two files would get one path.
 */
export function relocateJar(
  jar: BytesLike,
  packages: Moves,
  options: RelocateOptions = {},
): RewrittenJar {
  const { strings = true, maxInflatedSize } = options;
  const moves = listMoves(packages);
  const unused = new Set(moves);
  const rename = (name: string): string => {
    const move = findMove(moves, name);
    if (move) unused.delete(move);
    return applyMove(move, name);
  };

  const isJmod = decodeLatin1(toBytes(jar).subarray(0, JMOD_MAGIC.length)) === JMOD_MAGIC;
  const knownPaths = new Set([...moves.map(({ from }) => from), ...pathsIn(jar, isJmod)]);
  const names = new Renamer(rename, knownPaths);
  const result = rewriteJar(
    jar,
    (bytes, entry) =>
      reporting(entry, (warnings) => remap(bytes, rename, { strings, knownPaths, warnings })),
    { maxInflatedSize, resource: (entry) => renameResource(entry, names, isJmod) },
  );
  for (const { from } of unused) result.warnings.push(`nothing in the jar is in ${withDots(from)}`);
  return result;
}

/** The packages, classes, files and resource bundles of a jar. `a/text_de.properties` is of `a/text`. */
function* pathsIn(jar: BytesLike, isJmod: boolean): Generator<string> {
  for (const { name } of readZip(jar, { limit: Infinity })) {
    const [, path] = splitAtRoot(name, isJmod);
    for (const folder of parentsOf(path)) yield folder.slice(0, -1);
    yield path.replace(/\.class$/, "");
    if (!path.endsWith(".properties")) continue;
    yield path.replace(/\.properties$/, "");
    yield path.replace(/(_[a-z]{2,3}(_\w+)?)?\.properties$/, "");
  }
}
