import { parseJson, Source, SourceError } from "@vm/asm";
import { EncodeError, parseDefinition, type Definition, type Values } from "@vm/flipdots-protocol";
import { isCommand } from "./app-package.js";
import { ManagerError } from "./errors.js";
import { checkValue } from "./values.js";

/** An app in a repository. */
export interface InstalledApp {
  /** What its `def.yml` said. */
  definition: Definition;
  /** The name of the folder that holds its files, within the repository's `apps`. */
  folder: string;
  /** The program and its arguments, as they are run in that folder. */
  command: string[];
  /** The properties that have been set. The others have their defaults. */
  values: Values;
  /** Whether it is to run, now and whenever a manager starts. */
  isStarted: boolean;
}

const VERSION = 1;
/** An app's id can be any text, so its folder is named by a UUID. */
export const FOLDER_NAME = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export function formatIndex(apps: readonly InstalledApp[]): string {
  return `${JSON.stringify({ version: VERSION, apps }, undefined, 2)}\n`;
}

export function parseIndex(bytes: Uint8Array, path: string): InstalledApp[] {
  const { version, apps } = fieldsOf(parseJson(new Source(bytes, path)));
  if (typeof version === "number" && version > VERSION) {
    throw new ManagerError(`${path}: it has version ${version}, and this release reads ${VERSION}`);
  }
  if (version !== VERSION || !Array.isArray(apps)) {
    throw new ManagerError(`${path}: expected "version": ${VERSION} and a list of "apps"`);
  }
  const taken = new Set<string>();
  return apps.map((item, index) => {
    const place = `${path}: apps[${index}]`;
    const app = readEntry(item, place);
    for (const name of [`the id ${app.definition.id}`, `the folder ${app.folder}`]) {
      if (taken.has(name)) throw new ManagerError(`${place}: another app has ${name}`);
      taken.add(name);
    }
    return app;
  });
}

function readEntry(item: unknown, place: string): InstalledApp {
  const { definition: stored, folder, command, values, isStarted } = fieldsOf(item);
  function refuse(reason: string): never {
    throw new ManagerError(`${place}: ${reason}`);
  }
  if (typeof folder !== "string" || !FOLDER_NAME.test(folder)) refuse('"folder" must be a UUID');
  if (!isCommand(command)) refuse('"command" must be a list of texts');
  if (typeof isStarted !== "boolean") refuse('"isStarted" must be true or false');
  if (fieldsOf(values) !== values) refuse('"values" must be an object');
  try {
    // JSON is YAML too.
    const definition = parseDefinition(JSON.stringify(stored ?? null));
    for (const [name, value] of Object.entries(fieldsOf(values)))
      checkValue(definition, name, value);
    return { definition, folder, command, values: values as Values, isStarted };
  } catch (error) {
    if (error instanceof SourceError) refuse(`in "definition", ${error.diagnostics[0].message}`);
    if (error instanceof EncodeError) refuse(`a value is wrong ${error.message}`);
    throw error;
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? (value as Record<string, unknown>) : {};
}
