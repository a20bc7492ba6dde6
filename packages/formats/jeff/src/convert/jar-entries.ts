/** The entries of a jar, by what becomes of them in JEFF. */
export interface JarEntries<Entry> {
  /** The classes to convert. */
  classes: Entry[];
  /** What JEFF has no place for, and a user may miss. The manifest is in neither list. */
  leftOut: Entry[];
}

const MANIFEST = "META-INF/MANIFEST.MF";
/** A module's declaration, and the classes that a jar has for later releases of Java. */
const NOT_FOR_JEFF = /(^|\/)module-info\.class$|^META-INF\/versions\//;

/** Chooses the files of a jar that go into JEFF. Each `name` is a path in the jar. */
export function chooseJarEntries<Entry extends { name: string }>(
  entries: readonly Entry[],
): JarEntries<Entry> {
  const isClass = ({ name }: Entry): boolean => name.endsWith(".class") && !NOT_FOR_JEFF.test(name);
  return {
    classes: entries.filter(isClass),
    leftOut: entries.filter((entry) => !isClass(entry) && entry.name !== MANIFEST),
  };
}
