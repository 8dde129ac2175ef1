// ts-node's transpiler, named in tsconfig.json. TypeScript's own adds seconds to the start of every Hardhat command.
const { basename } = require("node:path");

const { transformSync } = require("esbuild");

/** @type {import("ts-node").TranspilerFactory} */
exports.create = () => ({
  transpile(source, { fileName }) {
    const { code, map } = transformSync(source, {
      loader: "ts",
      format: "cjs",
      platform: "node",
      target: "node20",
      sourcefile: fileName,
      sourcemap: "external",
      sourcesContent: false,
    });
    return { outputText: `${code}//# sourceMappingURL=${basename(fileName)}.map`, sourceMapText: map };
  },
});
