// Compiles the package's sources to dist/. The bindings are committed, so no Solidity is compiled, and types are
// checked by `npm run typecheck`, not here: this also runs when someone installs from a git URL.
//
// dist/cjs is what Node loads, for `import` as for `require`, so each error class exists once and `instanceof` holds
// across formats and entry points. dist/esm has the browser's part again, a file per module, for bundlers to shake.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

import ts from "typescript";

import { version } from "../../package.json";
import { explorerHtml } from "../../src/relayer/api/explorer-html";

const ROOT = resolve(__dirname, "..", "..");
const [CJS, ESM] = [join(ROOT, "dist", "cjs"), join(ROOT, "dist", "esm")];

const BROWSER_SOURCE = /^(src\/(index\.ts|amounts\/|sdk\/)|typechain-types\/)/;

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function emitCommonJs(): ts.Program {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), (path) => ts.sys.readFile(path)) as {
    config: object;
  };
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const sources = ts.sys.readDirectory(ROOT, [".ts", ".mts"], ["src/explorer"], ["src", "typechain-types"]);
  const program = ts.createProgram(sources, {
    ...options,
    rootDir: ROOT,
    outDir: CJS,
    declaration: true,
    noCheck: true,
  });
  const problems = [...program.getSyntacticDiagnostics(), ...program.emit().diagnostics];
  if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  return program;
}

/** ES modules name a file in full, where the sources leave out `.js` and `/index.js`. */
function withFullSpecifiers(text: string, sourcePath: string): string {
  return text.replace(/(?<=(?:from |import\()")\.\.?(?:\/[^"]*)?(?=")/g, (specifier) =>
    existsSync(resolve(dirname(sourcePath), `${specifier}.ts`)) ? `${specifier}.js` : `${specifier}/index.js`,
  );
}

function emitModules(program: ts.Program): void {
  const compilerOptions = { target: program.getCompilerOptions().target, module: ts.ModuleKind.ES2022 };
  for (const { fileName, text } of program.getSourceFiles()) {
    const path = relative(ROOT, fileName).replaceAll(sep, "/");
    if (!BROWSER_SOURCE.test(path)) continue;
    const [code, types] = [path.replace(/ts$/, "js"), path.replace(/ts$/, "d.ts")];
    write(join(ESM, code), withFullSpecifiers(ts.transpileModule(text, { compilerOptions }).outputText, fileName));
    write(join(ESM, types), withFullSpecifiers(readFileSync(join(CJS, types), "utf8"), fileName));
  }
}

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
emitModules(emitCommonJs());
// An installed package has neither the explorer's sources nor a bundler, so this module becomes the page itself.
write(
  join(CJS, "src", "relayer", "api", "explorer-html.js"),
  `exports.explorerHtml = () => ${JSON.stringify(explorerHtml())};\n`,
);
// The relayer and the command import their version from this one.
write(join(CJS, "package.json"), JSON.stringify({ version, type: "commonjs" }));
write(join(ESM, "package.json"), JSON.stringify({ type: "module", sideEffects: false }));
