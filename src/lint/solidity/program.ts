import { dirname } from "node:path";

import { parse, ParserError } from "@solidity-parser/parser";

import { type Comment, readSource, SourceError } from "../source";
import type { BaseASTNode, ContractDefinition, SourceUnit } from "./ast";
import { Imports } from "./imports";
import { walk } from "./walk";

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
  private readonly homes = new Map<BaseASTNode, Home>();
  private readonly fields = new Set<BaseASTNode>();
  private readonly paths = new Map<string, string | undefined>();
  private readonly imports: Imports;

  constructor(root: string) {
    this.imports = new Imports(root);
  }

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

  /** The file that an import names, unless it is missing or broken. */
  imported(from: SolidityFile, specifier: string): SolidityFile | undefined {
    const path = this.pathOf(from, specifier);
    return path === undefined ? undefined : this.tryLoad(path);
  }

  pathOf(from: SolidityFile, specifier: string): string | undefined {
    const key = `${dirname(from.path)} ${specifier}`;
    if (!this.paths.has(key)) this.paths.set(key, this.imports.resolve(from.path, specifier));
    return this.paths.get(key);
  }

  /** Every file that has been parsed so far. */
  loaded(): SolidityFile[] {
    return [...this.files.values()].filter((file): file is SolidityFile => !(file instanceof SourceError));
  }

  homeOf(node: BaseASTNode): Home {
    const home = this.homes.get(node);
    if (home === undefined) throw new Error(`A ${node.type} belongs to no loaded file`);
    return home;
  }

  /** Whether a node declares a struct's field. */
  isField(node: BaseASTNode): boolean {
    return this.fields.has(node);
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
        const home = child.type === "ContractDefinition" ? { file, contract: child } : { file };
        walk(child, (node) => {
          this.homes.set(node, home);
          if (node.type === "StructDefinition") for (const field of node.members) this.fields.add(field);
        });
      }
    } catch (error) {
      if (!(error instanceof SourceError || error instanceof RangeError)) throw error;
      file = error instanceof SourceError ? error : new SourceError("it nests too deeply");
    }
    this.files.set(path, file);
    return file;
  }
}
