import { randomUUID } from "node:crypto";
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync } from "node:fs";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { suggest } from "@vm/asm";
import type { Value } from "@vm/flipdots-protocol";
import { checkNames, type AppFile } from "./app-files.js";
import type { AppPackage } from "./app-package.js";
import { blame, ManagerError } from "./errors.js";
import { LOCK_NAME, lockFolder } from "./lock.js";
import { FOLDER_NAME, formatIndex, parseIndex, type InstalledApp } from "./repository-index.js";
import { checkValue, fits } from "./values.js";

/** What {@link Repository.install} has done. */
export interface Installation {
  /** The app's id. */
  id: string;
  /** Its version. */
  version: string;
  /** The version that it has replaced, if there was one. */
  replaced?: string;
  /** The settings of that version for which this one has no property of the same name and type. */
  dropped: string[];
}

const INDEX = "repository.json";
const DRAFT = "repository.json.new";
const APPS = "apps";
/** What an empty folder or a new disk may hold. */
const HARMLESS = [DRAFT, ".DS_Store", "lost+found"];

/**
 * A folder of FlipApps and their settings, which one process has open at a time. Every change is
 * one rename of the index, after all else is on the disk, so it happens whole or not at all.
 */
export class Repository {
  /** Its absolute path. */
  readonly folder: string;
  #apps: readonly InstalledApp[] = [];
  #release: (() => void) | undefined;

  /** Opens a repository, or makes one in a folder that is missing or empty. */
  constructor(folder: string) {
    this.folder = resolve(folder);
    blame(folder, () => {
      mkdirSync(folder, { recursive: true });
      const isForeign = (name: string): boolean =>
        !HARMLESS.includes(name) && !LOCK_NAME.test(name);
      const index = join(folder, INDEX);
      if (!existsSync(index) && readdirSync(folder).some(isForeign)) {
        throw new ManagerError(`${folder}: it is not empty, and has no ${INDEX}`);
      }
      this.#release = lockFolder(folder);
      try {
        if (existsSync(index)) this.#apps = parseIndex(readFileSync(index), index);
        else this.#commit([]);
        mkdirSync(join(folder, APPS), { recursive: true });
        this.#sweep();
      } catch (error) {
        this.close();
        throw error;
      }
    });
  }

  /** Its apps. Of those that are started, the one that was started last comes last. */
  list(): InstalledApp[] {
    return structuredClone([...this.#apps]);
  }

  /** The app that has an id. Throws if none has. */
  get(id: string): InstalledApp {
    const app = this.#find(id);
    if (app) return structuredClone(app);
    const ids = this.#apps.map(({ definition }) => definition.id);
    const guess = suggest(id, ids);
    throw new ManagerError(`there is no app "${id}"${guess ? `; did you mean "${guess}"?` : ""}`);
  }

  /** Where an app's files are. */
  pathOf({ folder }: Pick<InstalledApp, "folder">): string {
    return join(this.folder, APPS, folder);
  }

  /** Adds an app, or replaces the one that has its id and keeps the settings that still fit. */
  install({ definition, command, files }: AppPackage): Installation {
    const { id, version, properties } = definition;
    this.#checkOpen();
    checkNames(files, id);
    const old = this.#find(id);
    const settings = Object.entries(old?.values ?? {});
    const isKept = ([name, value]: [string, Value]): boolean =>
      properties.some((property) => property.name === name && fits(property, value));
    const app: InstalledApp = structuredClone({
      definition,
      folder: randomUUID(),
      command,
      values: Object.fromEntries(settings.filter(isKept)),
      isStarted: old?.isStarted ?? false,
    });
    try {
      blame(id, () => writeFiles(this.pathOf(app), files));
      this.#commit([...this.#without(id), app]);
    } finally {
      this.#sweep();
    }
    const dropped = settings.filter((setting) => !isKept(setting)).map(([name]) => name);
    return { id, version, ...(old && { replaced: old.definition.version }), dropped };
  }

  /** Deletes an app with its settings. */
  remove(id: string): void {
    this.get(id);
    this.#commit(this.#without(id));
    this.#sweep();
  }

  /** Stores a property's value. One that it cannot hold throws an `EncodeError`. */
  set(id: string, name: string, value: Value): void {
    const app = this.get(id);
    checkValue(app.definition, name, value);
    app.values = { ...app.values, [name]: value };
    this.#commit(this.#apps.map((each) => (each.definition.id === id ? app : each)));
  }

  /** Stores whether an app is to run. */
  setStarted(id: string, isStarted: boolean): void {
    this.#commit([...this.#without(id), { ...this.get(id), isStarted }]);
  }

  /** Lets another process open it. */
  close(): void {
    this.#release?.();
    this.#release = undefined;
  }

  #find(id: string): InstalledApp | undefined {
    return this.#apps.find(({ definition }) => definition.id === id);
  }

  #without(id: string): InstalledApp[] {
    return this.#apps.filter(({ definition }) => definition.id !== id);
  }

  #checkOpen(): void {
    if (!this.#release) throw new ManagerError(`${this.folder}: the repository is closed`);
  }

  #commit(apps: readonly InstalledApp[]): void {
    this.#checkOpen();
    const [draft, index] = [join(this.folder, DRAFT), join(this.folder, INDEX)];
    const bytes = Buffer.from(formatIndex(apps));
    // An index that could not be read would lock every app away.
    const checked = parseIndex(bytes, index);
    blame(this.folder, () => {
      writeFileSync(draft, bytes, { flush: true });
      renameSync(draft, index);
      this.#apps = checked;
      flushFolder(this.folder);
    });
  }

  /** Deletes the folders of apps that are removed, replaced or were never installed whole. */
  #sweep(): void {
    const used = new Set(this.#apps.map(({ folder }) => folder));
    for (const folder of readdirSync(join(this.folder, APPS))) {
      if (used.has(folder) || !FOLDER_NAME.test(folder)) continue;
      try {
        rmSync(this.pathOf({ folder }), { recursive: true });
      } catch {
        // The index is right without it, and the next sweep tries again.
      }
    }
  }
}

function writeFiles(root: string, files: readonly AppFile[]): void {
  const folders = new Set([dirname(root)]);
  for (const { name, bytes, isExecutable } of files) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes, { flag: "wx", mode: isExecutable ? 0o777 : 0o666, flush: true });
    for (let above = dirname(path); !folders.has(above); above = dirname(above)) folders.add(above);
  }
  folders.forEach(flushFolder);
}

/** Puts a folder's list of names on the disk. Windows can open no folder for that. */
function flushFolder(path: string): void {
  if (process.platform === "win32") return;
  const descriptor = openSync(path, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
