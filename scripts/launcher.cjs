// Starts the bundled command from V8's code cache, of which each subcommand's first short run
// leaves one beside it.
const fs = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

/** In a longer run V8 discards the code of the start, which is what a cache is for. */
const SHORT_RUN_SECONDS = 1;

const filename = join(__dirname, "bundle.cjs");
// The bundle is ASCII, and this is the quickest way to read that.
const source = fs.readFileSync(filename, "latin1");
// V8 compares only the lengths of two sources, so the name has the digest from the first line.
const digest = source.slice("// ".length, source.indexOf("\n"));
const subcommand = /^[a-z]+$/.exec(process.argv[2] ?? "")?.[0] ?? "none";
const cache = join(__dirname, `${subcommand}-${digest}-${process.version}-${process.arch}.cache`);
const cachedData = readCache();
const script = new Script(source, { filename, cachedData });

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

/** @returns {Buffer | undefined} */
function readCache() {
  try {
    return fs.readFileSync(cache);
  } catch {
    return undefined;
  }
}

/**
 * Stores every function that has run. Another start sees the whole file or none.
 * @param {number} status
 */
function saveCache(status) {
  if (status !== 0 || process.uptime() > SHORT_RUN_SECONDS) return;
  const draft = `${cache}.${process.pid}.cache`;
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cache);
  } catch {
    // The command works without a cache, as it must in a folder that is read-only.
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

module.exports = {
  command() {
    if (!cachedData || script.cachedDataRejected) process.on("exit", saveCache);
    load("./bin.js");
  },
  worker: () => load("./worker.js"),
};
