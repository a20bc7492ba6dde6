// Starts the bundled command from V8's code cache, which saves half of what it costs to start.
// A cache from another version of Node is ignored.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "bundle.js");
const cache = join(__dirname, "bundle.cache");
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
// The bundle is ASCII, and this is the quickest way to read that.
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });

/** @typedef {Record<string | symbol, unknown>} Exports */
/** @typedef {(require: unknown, module: { exports: Exports }, url: string) => void} Definition */

/** @type {unknown} */
const table = script.runInThisContext();
const definitions = /** @type {Partial<Record<string, Definition>>} */ (table);
const url = pathToFileURL(filename).href;
/** Slow to load, and imported by code that seldom calls them. */
const DEFERRED = ["node:child_process", "node:tty", "fflate/browser"];
/** @type {Map<string, Exports>} */
const loaded = new Map();

/**
 * @param {string} name
 * @returns {Exports}
 */
function load(name) {
  const define = definitions[name];
  /** @type {unknown} */
  const known = define ? loaded.get(name) : require(name);
  if (known) return /** @type {Exports} */ (known);
  const module = { exports: {} };
  define?.(importModule, module, url);
  // A plain copy spares each use of an export a call of its getter.
  const exports = { ...module.exports };
  loaded.set(name, exports);
  return exports;
}

/** @param {string} name */
function importModule(name) {
  return DEFERRED.includes(name) ? new Proxy({}, { get: (_, key) => load(name)[key] }) : load(name);
}

module.exports = {
  command: () => load("./bin.js"),
  worker: () => load("./worker.js"),
  /** Stores every function that has run so far. */
  saveCache: () => writeFileSync(cache, script.createCachedData()),
};
