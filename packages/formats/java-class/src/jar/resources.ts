import { decodeLatin1, decodeUtf8, encodeLatin1, encodeUtf8 } from "@vm/binary";
import { SERVICE_FILE, type Renamer } from "../rewrite/renamer.js";
import { withDots, withSlashes } from "../rewrite/renaming.js";
import { editManifest, isManifest } from "./manifest.js";
import type { JarEntry, ResourceChange } from "./rewrite.js";

/** The folders of a jar, a web application or a Spring Boot jar at which a class path starts. */
const ROOT = /^((WEB|BOOT)-INF\/classes\/)?(META-INF\/versions\/\d+\/)?/;
/** A `.jmod` has its class path here. */
const JMOD_ROOT = /^(classes\/)?/;
const INDEX = "META-INF/INDEX.LIST";
const CLASS_HEADER = /^((Main|Start|Agent|Premain|Launcher-Agent)-Class|Bundle-Activator)$/i;
const PACKAGES_HEADER = /^(Export|Import|DynamicImport|Private)-Package$/i;
/** In OSGi's lists of packages: an attribute such as `version="1"`, or else a package. */
const ATTRIBUTE_OR_PACKAGE =
  /(?<!:)=\s*(?:"[^"]*"|[^;,]*)|([\p{L}\p{N}_$]+(?:\.[\p{L}\p{N}_$]+)*)/gu;
/** Files in which a framework may look up classes. Maven's records of a build are not such. */
const SETTINGS =
  /^(?!META-INF\/maven\/)(META-INF\/sisu\/.+|.+\.(xml|properties|factories|imports|handlers|json|ya?ml|conf|tld))$/;
const LARGEST_SETTINGS = 2 ** 20;
const DOTTED_WORDS = /[\w$]+(\.[\w$]+)*/g;

/** Splits an entry's name into the folder at which its class path starts, and the rest. */
export function splitAtRoot(name: string, isJmod: boolean): [root: string, path: string] {
  const root = (isJmod ? JMOD_ROOT : ROOT).exec(name)?.[0] ?? "";
  return [root, name.slice(root.length)];
}

/** What becomes of an entry that is not a class, when classes are renamed. */
export function renameResource(entry: JarEntry, names: Renamer, isJmod: boolean): ResourceChange {
  const [root, path] = splitAtRoot(entry.name, isJmod);
  if (isManifest(path)) {
    return { bytes: editManifest(entry.read(), (key, value) => renameHeader(key, value, names)) };
  }
  if (path === INDEX)
    return { bytes: editLines(entry.read(), (line) => renameIndexed(line, names)) };
  const name = root + names.path(path);
  if (SERVICE_FILE.test(path)) {
    return { name, bytes: editLines(entry.read(), (provider) => names.dottedName(provider)) };
  }
  if (SETTINGS.test(path) && entry.size <= LARGEST_SETTINGS) {
    const words = decodeLatin1(entry.read()).match(DOTTED_WORDS) ?? [];
    if (words.some((word) => names.string(word) !== word)) {
      entry.warn("this file names what has moved, and its text is not changed");
    }
  }
  return { name };
}

function renameHeader(name: string, value: string, names: Renamer): string {
  if (CLASS_HEADER.test(name)) return value.replace(/\S+/, (each) => names.dottedName(each));
  if (name.toLowerCase() === "name") {
    const [root, path] = splitAtRoot(value, false);
    return root + names.path(path);
  }
  if (!PACKAGES_HEADER.test(name)) return value;
  return value.replace(ATTRIBUTE_OR_PACKAGE, (whole, dotted?: string) =>
    dotted === undefined ? whole : withDots(names.packageName(withSlashes(dotted))),
  );
}

/** A jar's index lists packages, and the files that are in none. */
function renameIndexed(line: string, names: Renamer): string {
  return line.includes(".") ? line : names.packageName(line);
}

/** Edits the first word of each line, and leaves comments, spaces and line endings alone. */
function editLines(bytes: Uint8Array, edit: (word: string) => string): Uint8Array | undefined {
  const text = decodeLatin1(bytes).replace(
    /^((?:\xef\xbb\xbf)?[ \t]*)([^ \t\r\n#]+)/gm,
    (whole, indent: string, stored: string) => {
      const word = decodeUtf8(encodeLatin1(stored) as Uint8Array);
      const edited = word === undefined ? undefined : encodeUtf8(edit(word));
      return edited ? indent + decodeLatin1(edited) : whole;
    },
  );
  return encodeLatin1(text);
}
