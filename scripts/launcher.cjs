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

/** @type {unknown} */
const loaded = script.runInThisContext();
const load = /** @type {(require: unknown, url: string) => object} */ (loaded);

module.exports = {
  ...load(require, pathToFileURL(filename).href),
  /** Stores every function that has run so far. */
  saveCache: () => writeFileSync(cache, script.createCachedData()),
};
