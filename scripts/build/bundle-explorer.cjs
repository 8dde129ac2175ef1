// Plain JS, because the bundled command loads it too, with no ts-node.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");

const { buildSync } = require("esbuild");

const folder = join(__dirname, "..", "..", "src", "explorer");

/** @type {(name: string) => string} */
function bundle(name) {
  const options = { bundle: true, minify: true, write: false, target: ["chrome111", "firefox113", "safari16.2"] };
  return buildSync({ ...options, entryPoints: [join(folder, name)], logLevel: "error" }).outputFiles[0].text.trim();
}

/** Joins the explorer's sources into one document, which therefore needs no path of its own behind a proxy. */
exports.bundleExplorer = () =>
  readFileSync(join(folder, "page.html"), "utf8")
    .replace(/<link rel="stylesheet" href="(.+?)" \/>/, (_, name) => `<style>${bundle(name)}</style>`)
    .replace(/<script src="(.+?)"><\/script>/, (_, name) => `<script>${bundle(name)}</script>`);
