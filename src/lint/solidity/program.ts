import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

import { parse, ParserError } from "@solidity-parser/parser";

import { type Comment, readSource, SourceError } from "../source";
import type { ASTNode, BaseASTNode, ContractDefinition, SourceUnit } from "./ast";

export interface SolidityFile {
  readonly path: string;
  readonly text: string;
  readonly unit: SourceUnit;
  readonly comments: readonly Comment[];
}

/** Where a node was written, and so which names it can see. */
export interface Home {
  readonly file: SolidityFile;
  readonly contract?: ContractDefinition;
}

function parseFile(path: string): SolidityFile {
  const text = readSource(path, { brackets: 64, operators: 1000 });
  try {
    const unit = parse(text, { loc: true, range: true, comments: true });
    const comments = (unit.comments ?? []).map(({ value, loc }) => ({
      text: value,
      line: loc?.start.line ?? 1,
      endLine: loc?.end.line ?? 1,
    }));
    return { path, text, unit, comments };
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const [first] = error instanceof ParserError ? error.errors : [];
    // The rest of the parser's message lists every token of the language.
    const cause = first?.message.replace(/ expecting \{.*/s, "").slice(0, 120);
    // On some mistakes the parser fails while it builds the tree, and never says where.
    throw new SourceError(`it is not valid Solidity (${cause ?? "the compiler will say where"})`, first?.line);
  }
}

/** The Solidity files of a project and what they import, each parsed once and only when needed. */
export class Program {
  private readonly files = new Map<string, SolidityFile | SourceError>();
  private readonly homes = new WeakMap<BaseASTNode, Home>();

  constructor(readonly root: string) {}

  /** @throws {SourceError} if the file cannot be read or parsed. */
  load(path: string): SolidityFile {
    const file = this.parsed(path);
    if (file instanceof SourceError) throw file;
    return file;
  }

  tryLoad(path: string): SolidityFile | undefined {
    const file = this.parsed(path);
    return file instanceof SourceError ? undefined : file;
  }

  /** The file that an import names. One that is missing or broken is the compiler's to report. */
  imported(from: SolidityFile, specifier: string): SolidityFile | undefined {
    if (specifier.startsWith(".")) return this.tryLoad(resolve(dirname(from.path), specifier));
    const candidates = [join(this.root, specifier)];
    for (let folder = this.root; folder !== dirname(folder); folder = dirname(folder)) {
      candidates.push(join(folder, "node_modules", specifier));
    }
    const path = candidates.find((candidate) => existsSync(candidate));
    return path === undefined ? undefined : this.tryLoad(path);
  }

  homeOf(node: BaseASTNode): Home {
    const home = this.homes.get(node);
    if (home === undefined) throw new Error(`A ${node.type} belongs to no loaded file`);
    return home;
  }

  textOf(node: BaseASTNode): string {
    const [start, end] = node.range ?? [0, -1];
    return this.homeOf(node).file.text.slice(start, end + 1);
  }

  private parsed(path: string): SolidityFile | SourceError {
    let file = this.files.get(path);
    if (file !== undefined) return file;
    try {
      file = parseFile(path);
      for (const child of file.unit.children) {
        this.adopt(child, child.type === "ContractDefinition" ? { file, contract: child } : { file });
      }
    } catch (error) {
      if (!(error instanceof SourceError || error instanceof RangeError)) throw error;
      file = error instanceof SourceError ? error : new SourceError("it nests too deeply");
    }
    this.files.set(path, file);
    return file;
  }

  private adopt(node: BaseASTNode, home: Home): void {
    this.homes.set(node, home);
    for (const child of Object.values(node).flat()) {
      if (typeof child === "object" && child !== null && "type" in child) this.adopt(child as ASTNode, home);
    }
  }
}
