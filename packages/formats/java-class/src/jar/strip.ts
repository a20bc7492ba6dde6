import type { BytesLike } from "@vm/binary";
import { strip } from "../rewrite/strip.js";
import { reporting, rewriteJar, type JarLimits, type RewrittenJar } from "./rewrite.js";

/** Drops the debugging data of each class in a jar, and in the jars inside it. */
export function stripJar(jar: BytesLike, limits: JarLimits = {}): RewrittenJar {
  return rewriteJar(
    jar,
    (bytes, entry) => reporting(entry, (warnings) => strip(bytes, { warnings })),
    limits,
  );
}
