import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { DecodeError, type BytesLike } from "@vm/binary";
import { readZip, type ZipEntry } from "@vm/compression";
import { createHierarchy, type FindClass, type Hierarchy } from "@vm/java-class";
import { MAX_FOUND_CLASS } from "../limits.js";
import { findJavaHome, listJdkFiles } from "./jdk.js";
import { openImage } from "./jimage.js";

/** The options of {@link openHierarchy}. */
export interface HierarchyOptions {
  /**
   * The folder of the JDK whose classes come first, or false for none. Default: `JAVA_HOME`, or
   * else that of the `java` on the `PATH`.
   */
  jdk?: string | false;
}

/** Where an archive may keep its classes: a jar, a jmod, a war, and a jar of Spring Boot. */
const ROOTS = ["", "classes/", "WEB-INF/classes/", "BOOT-INF/classes/"];
const VERSIONED = /^META-INF\/versions\/\d+\//;

/** A hierarchy over an installed JDK and then a class path, which lists jars and folders. */
export function openHierarchy(
  classPath: readonly string[] = [],
  { jdk = findJavaHome() }: HierarchyOptions = {},
): Hierarchy {
  const finders = [...(jdk === false ? [] : [findInJdk(jdk)]), ...classPath.map(findIn)];
  return createHierarchy(firstOf(finders));
}

/** Finds the classes of a jar or a folder, for `createHierarchy`. */
export function findIn(path: string): FindClass {
  return statSync(path).isDirectory() ? openFolder(path) : naming(path, openArchive);
}

/** Finds the classes of a JDK or a JRE, by default the installed one, for `createHierarchy`. */
export function findInJdk(home: string = findJavaHome()): FindClass {
  const open = (path: string): FindClass =>
    naming(path, path.endsWith(".jar") ? openArchive : openImage);
  return firstOf(listJdkFiles(home).map(open));
}

function firstOf(finders: FindClass[]): FindClass {
  return (name) => {
    let bytes: BytesLike | undefined;
    for (const find of finders) bytes ??= find(name);
    return bytes;
  };
}

function openFolder(folder: string): FindClass {
  return (name) => {
    // A name comes from a class file, and must not lead out of the folder.
    if (/[.\\\0]/.test(name)) return undefined;
    try {
      return readFileSync(join(folder, `${name}.class`));
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"].includes(code)) return undefined;
      throw error;
    }
  };
}

function openArchive(path: string): FindClass {
  const entries = new Map<string, ZipEntry>();
  for (const entry of readZip(readFileSync(path), { limit: Infinity })) {
    // A class for later releases only counts where the jar has none for all.
    const name = entry.name.replace(VERSIONED, "");
    if (name === entry.name || !entries.has(name)) entries.set(name, entry);
  }
  return (name) => {
    const entry = ROOTS.map((root) => entries.get(`${root}${name}.class`)).find(Boolean);
    if (entry && entry.size > MAX_FOUND_CLASS) {
      const reason = `${entry.name} has ${entry.size} bytes, past the limit of ${MAX_FOUND_CLASS}`;
      throw new DecodeError("limit", 0, "", reason);
    }
    return entry?.read();
  };
}

/** Opens a file, and puts its path into every error about its content. */
function naming(path: string, open: (path: string) => FindClass): FindClass {
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new DecodeError(error.code, error.offset, error.path, `${error.reason}, in ${path}`);
    }
  };
  const find = attempt(() => open(path));
  return (name) => attempt(() => find(name));
}
