// Compiling the command line takes a fifth of a small run, so V8's bytecode is kept between runs.
// Node 22 has `module.enableCompileCache` for this, but Node 20 is supported too.

const fs = require("node:fs");
const Module = require("node:module");
const { dirname } = require("node:path");
const { Script } = require("node:vm");

/**
 * Runs a CommonJS bundle. With `mayWrite`, a run that succeeds leaves the cache that it lacked.
 * @param {string} filename
 * @param {string} cachePath
 * @param {boolean} mayWrite
 */
exports.runCached = (filename, cachePath, mayWrite) => {
  // V8 checks its own version, but of the source only the length.
  const stamp = Buffer.from(`${filename}\n${fs.statSync(filename).mtimeMs}`);
  const cachedData = readCache(cachePath, stamp);
  const script = new Script(Module.wrap(fs.readFileSync(filename, "utf8")), {
    filename,
    cachedData,
  });
  if (mayWrite && (!cachedData || script.cachedDataRejected))
    process.once("exit", (code) => code === 0 && writeCache(cachePath, stamp, script));

  // The chunks that load later require the bundle.
  const bundle = (require.cache[filename] = Object.assign(new Module(filename), { loaded: true }));
  const load = Module.createRequire(filename);
  script.runInThisContext()(bundle.exports, load, bundle, filename, dirname(filename));
};

/** @param {string} path @param {Buffer} stamp */
function readCache(path, stamp) {
  try {
    const bytes = fs.readFileSync(path);
    return stamp.equals(bytes.subarray(-stamp.length))
      ? bytes.subarray(0, -stamp.length)
      : undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} path @param {Buffer} stamp @param {Script} script */
function writeCache(path, stamp, script) {
  const draft = `${path}.${process.pid}`;
  try {
    fs.accessSync(dirname(path), fs.constants.W_OK);
    fs.writeFileSync(draft, Buffer.concat([script.createCachedData(), stamp]), { flush: true });
    fs.renameSync(draft, path);
  } catch {
    // An installation that cannot be written to only starts a little later.
  }
}
