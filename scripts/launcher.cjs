#!/usr/bin/env node
// Starts the bundled command. Each chunk comes from V8's code cache, which the first short run that
// uses it leaves beside the launcher, one for each subcommand.
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

/** In a longer run V8 discards the code of the start, which is what a cache is for. */
const SHORT_RUN_SECONDS = 1;
/** Slow to load, and imported by code that seldom calls them. */
const DEFERRED = ["node:child_process", "node:tty", "fflate/browser"];

/** @typedef {Record<string | symbol, unknown>} Exports */
/** @typedef {(require: unknown, module: { exports: Exports }, url: string) => void} Definition */
/** @typedef {Partial<Record<string, Definition>>} Definitions */

const subcommand = /^[a-z]+$/.exec(process.argv[2] ?? "")?.[0] ?? "none";
const url = pathToFileURL(__filename).href;
/** @type {Map<string, Exports>} */
const loaded = new Map();
/**
 * The scripts that had no cache, by the path that it would have.
 * @type {Map<string, Script>}
 */
const uncached = new Map();
const common = compile("./bin.js");

/**
 * @param {string} name
 * @returns {Exports}
 */
function load(name) {
  const file = name === "fflate/browser" ? "./deflate.js" : name;
  /** @type {unknown} */
  const known = file.startsWith("./") ? loaded.get(name) : require(name);
  if (known) return /** @type {Exports} */ (known);
  const module = { exports: {} };
  const define = common[name] ?? compile(file)[name];
  define?.(importModule, module, url);
  loaded.set(name, module.exports);
  return module.exports;
}

/** @param {string} name */
function importModule(name) {
  return DEFERRED.includes(name) ? new Proxy({}, { get: (_, key) => load(name)[key] }) : load(name);
}

/**
 * @param {string} file
 * @returns {Definitions}
 */
function compile(file) {
  const filename = `${__dirname}/chunks${file.slice(1)}`;
  // Node 20 reads a file in one native call only as UTF-8.
  const source = fs.readFileSync(filename, "utf8");
  // V8 compares only the lengths of two sources, so the name has the digest from the first line.
  const digest = source.slice("// ".length, source.indexOf("\n"));
  const cache = `${__dirname}/${subcommand}-${digest}-${process.version}-${process.arch}.cache`;
  const cachedData = readCache(cache);
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(cache, script);
  /** @type {unknown} */
  const table = script.runInThisContext();
  return /** @type {Definitions} */ (table);
}

/**
 * @param {string} cache
 * @returns {Buffer | undefined}
 */
function readCache(cache) {
  try {
    return fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Stores every function that has run. Another start sees a whole file or none.
 * @param {number} status
 */
function saveCaches(status) {
  if (status !== 0 || process.uptime() > SHORT_RUN_SECONDS) return;
  for (const [cache, script] of uncached) {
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
}

// A thread's entry sets this, since asking node:worker_threads would slow every start.
if ("isVmWorker" in globalThis) {
  load("./worker.js");
} else {
  process.on("exit", saveCaches);
  // Once nothing is left to do, this spares Node the taking apart of its heap.
  process.once("beforeExit", () => process.exit());
  load("./bin.js");
}
