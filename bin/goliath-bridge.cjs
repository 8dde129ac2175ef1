#!/usr/bin/env node
// An installed package runs its build. A clone runs its sources, so that it needs no build and is never out of date.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const isClone = existsSync(join(__dirname, "..", "src", "cli", "main.ts"));
require(isClone ? require("../scripts/build/bundle-cli.cjs").bundleCli() : "../dist/cjs/src/cli/main.js");
