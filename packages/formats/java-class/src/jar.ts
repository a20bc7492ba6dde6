export { relocateJar, type RelocateOptions } from "./jar/relocate.js";
export {
  rewriteJar,
  type ClassTransform,
  type JarEntry,
  type JarLimits,
  type ResourceChange,
  type RewriteOptions,
  type RewrittenJar,
} from "./jar/rewrite.js";
export { stripJar } from "./jar/strip.js";
