// Plain JS, because it is what lets the command start without ts-node.
const { renameSync } = require("node:fs");
const { join } = require("node:path");

const { buildSync } = require("esbuild");

const root = join(__dirname, "..", "..");

/** Joins the command's sources into one file under cache/, in a fraction of a second, and returns its path. */
exports.bundleCli = () => {
  const path = join(root, "cache", "goliath-bridge.cjs");
  // Another process may be loading the file, so it is replaced in one step.
  const outfile = `${path}.${process.pid}`;
  const entryPoints = [join(root, "src", "cli", "main.ts")];
  buildSync({ entryPoints, outfile, bundle: true, platform: "node", packages: "external", logLevel: "error" });
  renameSync(outfile, path);
  return path;
};
