import type { CamlFile } from "./model.js";
import { objectInfo } from "./object-info.js";

/** An interface of which some files expect one version, and others another. */
export interface Inconsistency {
  /** The module's name. */
  name: string;
  /** Each of its digests, with the files that have it. A library's unit is `FILE(Unit)`. */
  versions: { digest: string; files: string[] }[];
}

/**
 * Finds the files that OCaml would refuse to use together, saying that they "make inconsistent
 * assumptions over interface" something. It keeps the digests of each file, and not the file.
 */
export class ConsistencyCheck {
  /** The files, by an interface's name and then by its digest. */
  readonly #users = new Map<string, Map<string, string[]>>();

  /**
   * Notes what a `.cmi`, `.cmo` or `.cma` file expects. An executable or a typed tree is passed
   * over, since nothing is compiled or linked against it.
   */
  add(name: string, file: CamlFile): void {
    if (file.kind === "executable" || (file.kind === "interface" && file.tree)) return;
    const info = objectInfo(file);
    const users =
      file.kind === "library"
        ? info.units.map((unit) => ({ name: `${name}(${unit.name})`, imports: unit.imports }))
        : [{ name, imports: info.imports }];
    for (const user of users) {
      for (const { name, digest } of user.imports) {
        if (digest !== undefined) this.#filesWith(name, digest).push(user.name);
      }
    }
  }

  /** The interfaces on which the files so far disagree, in the order in which they were met. */
  inconsistencies(): Inconsistency[] {
    return [...this.#users]
      .filter(([, versions]) => versions.size > 1)
      .map(([name, versions]) => ({
        name,
        versions: Array.from(versions, ([digest, files]) => ({ digest, files: [...files] })),
      }));
  }

  #filesWith(name: string, digest: string): string[] {
    const versions = this.#users.get(name) ?? new Map<string, string[]>();
    const files = versions.get(digest) ?? [];
    this.#users.set(name, versions.set(digest, files));
    return files;
  }
}
