import { statSync } from "node:fs";
import { join } from "node:path";
import { Source } from "@vm/asm";
import { decodeLatin1, toBytes, type BytesLike } from "@vm/binary";
import { parseDefinition, type Definition } from "@vm/flipdots-protocol";
import { checkNames, filesOfArchive, filesOfFolder, readArchiveFile } from "./app-files.js";
import type { AppFile } from "./app-files.js";
import { blame, ManagerError } from "./errors.js";

/** An app that is ready to be installed. {@link readApp} returns one. */
export interface AppPackage {
  /** What its `def.yml` says. */
  definition: Definition;
  /** The program and its arguments, as they are run in the app's folder. */
  command: string[];
  /** All its files. */
  files: AppFile[];
}

/** How an app is read. */
export interface AppOptions {
  /** The program and its arguments, as they are run in its folder. Default: its files decide. */
  command?: readonly string[];
}

const DEFINITION = /^def\.ya?ml$/;
const MANIFEST = "META-INF/MANIFEST.MF";
const OWN_JAR = "app.jar";
/** What starts an app that has such a file beside its definition. */
const STARTERS: [file: RegExp, command: (name: string) => string[]][] = [
  [/\.jar$/, (name) => ["java", "-jar", name]],
  [/^Main\.class$/, () => ["java", "-cp", ".", "Main"]],
  [/^main\.[cm]?js$/, (name) => ["node", name]],
  [/^main\.py$/, (name) => ["python3", name]],
  [/^main(\.exe)?$/, (name) => [`./${name}`]],
];

/**
 * Reads and checks an app: the path of a folder, a zip archive or a jar, or an archive's bytes.
 * A wrong definition throws a `SourceError`, and anything else a `ManagerError`.
 */
export function readApp(from: string | BytesLike, options: AppOptions = {}): AppPackage {
  const app = typeof from === "string" ? from : "the archive";
  const [files, nameIn] = blame(app, () => readFiles(from, app));
  checkNames(files, app);
  const found = files.filter(({ name }) => DEFINITION.test(name));
  if (found.length !== 1) throw new ManagerError(`${app}: an app needs one def.yml at its top`);
  const definition = parseDefinition(new Source(found[0].bytes, nameIn(found[0].name)));
  if (definition.id.trim() === "") throw new ManagerError(`${app}: its id is empty`);

  const command = options.command ?? findCommand(files, app);
  if (!isCommand(command)) {
    throw new ManagerError(`${app}: a command is a list of texts, a program and its arguments`);
  }
  // A zip archive need not say what may be run.
  for (const file of files) if (command[0] === `./${file.name}`) file.isExecutable = true;
  return { definition, command: [...command], files };
}

export function isCommand(value: unknown): value is string[] {
  const isWord = (word: unknown): boolean => typeof word === "string" && !word.includes("\0");
  return Array.isArray(value) && Boolean(value[0]) && value.every(isWord);
}

/** The files, and what messages call one of them. */
function readFiles(from: string | BytesLike, app: string): [AppFile[], (name: string) => string] {
  if (typeof from === "string" && statSync(from).isDirectory()) {
    return [filesOfFolder(from), (name) => join(from, name)];
  }
  const bytes = typeof from === "string" ? readArchiveFile(from) : toBytes(from);
  const files = filesOfArchive(bytes, app);
  const nameIn = (name: string): string => `${app}!/${name}`;
  const manifest = files.find(({ name }) => name === MANIFEST);
  if (manifest && /^Main-Class:/im.test(decodeLatin1(manifest.bytes))) {
    const definitions = files.filter(({ name }) => DEFINITION.test(name));
    return [[...definitions, { name: OWN_JAR, bytes }], nameIn];
  }
  checkNames(files, app);
  const top = topFolderOf(files);
  const inner = files.map((file) => ({ ...file, name: file.name.slice(top.length) }));
  return [inner, (name) => nameIn(top + name)];
}

/** The one folder that holds all the files, as when a folder is zipped whole. Empty if none does. */
function topFolderOf(files: AppFile[]): string {
  const top = /^[^/]*\//.exec(files.at(0)?.name ?? "")?.[0] ?? "";
  return files.every(({ name }) => name.startsWith(top)) ? top : "";
}

function findCommand(files: AppFile[], app: string): string[] {
  const starts = files
    .filter(({ name }) => !name.includes("/"))
    .flatMap(({ name }) =>
      STARTERS.filter(([file]) => file.test(name)).map(([, start]) => ({ name, start })),
    );
  if (starts.length === 1) return starts[0].start(starts[0].name);
  const names = starts.map(({ name }) => name).sort();
  const reason =
    names.length > 1
      ? `it could start from ${names.join(" or ")}`
      : "it has no jar, Main.class, main.js, main.py or main to start from";
  throw new ManagerError(`${app}: ${reason}, so it must be installed with a command`);
}
