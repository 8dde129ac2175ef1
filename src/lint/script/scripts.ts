import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";

import { parse, type ParserPlugin } from "@babel/parser";
import traverse, { type NodePath } from "@babel/traverse";
import type { File, Program } from "@babel/types";

import { type Comment, readSource, SourceError } from "../source";

export interface Script {
  readonly path: string;
  readonly text: string;
  readonly program: NodePath<Program>;
  readonly comments: readonly Comment[];
}

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

function parseText(path: string, text: string): File {
  const plugins: ParserPlugin[] = [
    "decorators-legacy",
    "decoratorAutoAccessors",
    "explicitResourceManagement",
    "deprecatedImportAssert",
  ];
  if (/\.[cm]?tsx?$/i.test(path)) plugins.push("typescript");
  // In a .ts file, `<T>value` is a cast.
  if (!/\.[cm]?ts$/i.test(path)) plugins.push("jsx");
  try {
    return parse(text, {
      sourceType: "unambiguous",
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
      allowUndeclaredExports: true,
      plugins,
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const { loc } = error as { loc?: { line: number } };
    const language = plugins.includes("typescript") ? "TypeScript" : "JavaScript";
    throw new SourceError(`it is not valid ${language} (${error.message.replace(/\.? \(\d+:\d+\)$/, "")})`, loc?.line);
  }
}

function programOf(file: File): NodePath<Program> {
  let program: NodePath<Program> | undefined;
  try {
    traverse(file, {
      Program(path) {
        program = path;
        path.stop();
      },
    });
  } catch (error) {
    if (error instanceof RangeError) throw error;
  }
  if (program === undefined) throw new SourceError("its declarations conflict");
  return program;
}

/** The TypeScript and JavaScript files of a project, each parsed once and only when needed. */
export class Scripts {
  private readonly byPath = new Map<string, Script>();
  private readonly byProgram = new WeakMap<Program, Script>();

  /** @throws {SourceError} if the file cannot be read or parsed. */
  load(path: string): Script {
    const known = this.byPath.get(path);
    if (known) return known;
    const source = readSource(path, { brackets: 256, operators: Infinity });
    const isJson = path.endsWith(".json");
    // An ABI or an artifact has no amounts, and is known by its file's name.
    if (isJson && /^\s*\[|"abi"\s*:/.test(source)) throw new SourceError("it is not a file of settings");
    const text = isJson ? `module.exports = ${source}` : source;
    const file = parseText(path, text);
    const comments = (file.comments ?? []).map(({ value, loc }) => ({
      text: value,
      line: loc?.start.line ?? 1,
      endLine: loc?.end.line ?? 1,
    }));
    const script = { path, text, program: programOf(file), comments };
    this.byPath.set(path, script);
    this.byProgram.set(file.program, script);
    return script;
  }

  containing(path: NodePath): Script {
    const script = this.byProgram.get(path.scope.getProgramParent().block as Program);
    if (script === undefined) throw new Error(`A ${path.node.type} belongs to no loaded script`);
    return script;
  }

  /** The project's own file that `specifier` names, when it is imported at `at`. Packages are not followed. */
  imported(at: NodePath, specifier: string): Script | undefined {
    const from = this.containing(at);
    if (!specifier.startsWith(".") || specifier.includes("\0")) return undefined;
    const base = resolve(dirname(from.path), specifier);
    // TypeScript has `./a.js` stand for `./a.ts`.
    const stems = [base.replace(/\.[cm]?[jt]sx?$/, ""), `${base}/index`];
    const candidates = stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
    const path = (base.endsWith(".json") ? [base] : candidates).find(isFile);
    try {
      return path === undefined ? undefined : this.load(path);
    } catch (error) {
      if (error instanceof SourceError) return undefined;
      throw error;
    }
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
