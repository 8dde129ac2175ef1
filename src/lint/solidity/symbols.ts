import type * as ast from "./ast";
import type { Home, Program, SolidityFile } from "./program";

/** Anything that a name outside a function can mean. An import stands for the file behind `import "x" as name`. */
export type Declaration =
  | ast.ContractDefinition
  | ast.EnumDefinition
  | ast.EventDefinition
  | ast.FileLevelConstant
  | ast.FunctionDefinition
  | ast.ImportDirective
  | ast.ModifierDefinition
  | ast.StructDefinition
  | ast.TypeDefinition
  | ast.VariableDeclaration;

function declarationsOf(node: ast.ASTNode): Declaration[] {
  switch (node.type) {
    case "StateVariableDeclaration":
      return node.variables;
    case "ContractDefinition":
    case "EnumDefinition":
    case "EventDefinition":
    case "FileLevelConstant":
    case "FunctionDefinition":
    case "ModifierDefinition":
    case "StructDefinition":
    case "TypeDefinition":
      return [node];
    default:
      return [];
  }
}

function named(declarations: readonly Declaration[], name: string): Declaration[] {
  return declarations.filter((declaration) => "name" in declaration && declaration.name === name);
}

const members = new WeakMap<ast.ContractDefinition, readonly Declaration[]>();

export function membersOf(contract: ast.ContractDefinition): readonly Declaration[] {
  const known = members.get(contract) ?? (contract.subNodes as ast.ASTNode[]).flatMap(declarationsOf);
  members.set(contract, known);
  return known;
}

/** Resolves names by Solidity's rules for inheritance and imports. */
export class Symbols {
  private readonly lineages = new Map<ast.ContractDefinition, ast.ContractDefinition[]>();
  private readonly directives = new Map<object, ast.UsingForDeclaration[]>();
  private readonly lookups = new Map<object, Map<string, Declaration[]>>();

  constructor(private readonly program: Program) {}

  /** A contract and its bases, most derived first. */
  lineage(contract: ast.ContractDefinition): ast.ContractDefinition[] {
    let lineage = this.lineages.get(contract);
    if (lineage === undefined) {
      // Set first, so that circular inheritance ends.
      this.lineages.set(contract, [contract]);
      const basesFirst = contract.baseContracts.flatMap(({ baseName }) => {
        const [base] = this.path({ file: this.program.homeOf(contract).file }, baseName.namePath);
        return base?.type === "ContractDefinition" ? this.lineage(base).toReversed() : [];
      });
      lineage = [...new Set([...basesFirst, contract])].reverse();
      this.lineages.set(contract, lineage);
    }
    return lineage;
  }

  /** Every declaration that `name` can mean at `home`: overloads and overrides, nearest first. */
  lookup({ file, contract }: Home, name: string): Declaration[] {
    const members = contract === undefined ? [] : this.member(contract, name);
    // A base's private variable does not hide a name from the contracts that inherit it.
    const visible = members.filter(
      (member) =>
        member.type !== "VariableDeclaration" ||
        member.visibility !== "private" ||
        this.program.homeOf(member).contract === contract,
    );
    return visible.length > 0 ? visible : this.cached(file, name, () => this.inFile(file, name, new Set()));
  }

  /** Resolves a dotted name such as `Library.Struct`. */
  path(home: Home, namePath: string): Declaration[] {
    const [first = "", ...rest] = namePath.split(".");
    return rest.reduce(([owner], name) => (owner ? this.member(owner, name) : []), this.lookup(home, first));
  }

  member(owner: Declaration, name: string): Declaration[] {
    return this.cached(owner, name, () => {
      switch (owner.type) {
        case "ContractDefinition":
          return named(this.lineage(owner).flatMap(membersOf), name);
        case "StructDefinition":
          return named(owner.members, name);
        case "ImportDirective": {
          const file = this.program.imported(this.program.homeOf(owner).file, owner.path);
          return file === undefined ? [] : this.lookup({ file }, name);
        }
        default:
          return [];
      }
    });
  }

  /** The functions called `name` that `using ... for` attaches at `home`. */
  attached(home: Home, name: string): Declaration[] {
    const owner = home.contract ?? home.file;
    let directives = this.directives.get(owner);
    if (directives === undefined) {
      const contracts = home.contract === undefined ? [] : this.lineage(home.contract);
      const nodes = [...contracts.flatMap(({ subNodes }) => subNodes as ast.ASTNode[]), ...home.file.unit.children];
      this.directives.set(owner, (directives = nodes.filter((node) => node.type === "UsingForDeclaration")));
    }
    return directives.flatMap((node) =>
      this.cached(node, name, () => {
        const paths = node.libraryName === null ? node.functions : [`${node.libraryName}.${name}`];
        return paths.flatMap((path) => named(this.path(this.program.homeOf(node), path), name));
      }),
    );
  }

  /** The contract, struct or enum that a type names. */
  definitionOf(type: ast.TypeName | null | undefined): Declaration | undefined {
    return type?.type === "UserDefinedTypeName" ? this.path(this.program.homeOf(type), type.namePath)[0] : undefined;
  }

  private inFile(file: SolidityFile, name: string, visited: Set<string>): Declaration[] {
    const visit = `${file.path} ${name}`;
    if (visited.has(visit)) return [];
    visited.add(visit);

    const own = named(file.unit.children.flatMap(declarationsOf), name);
    if (own.length > 0) return own;
    for (const node of file.unit.children) {
      if (node.type !== "ImportDirective") continue;
      if (node.unitAlias === name) return [node];
      if (node.unitAlias !== null) continue;
      const original = node.symbolAliases
        ? node.symbolAliases.find(([symbol, alias]) => (alias ?? symbol) === name)?.[0]
        : name;
      const imported = original === undefined ? undefined : this.program.imported(file, node.path);
      const found = imported && original ? this.inFile(imported, original, visited) : [];
      if (found.length > 0) return found;
    }
    return [];
  }

  private cached(owner: object, name: string, find: () => Declaration[]): Declaration[] {
    const byName = this.lookups.get(owner) ?? new Map<string, Declaration[]>();
    const found = byName.get(name) ?? find();
    this.lookups.set(owner, byName.set(name, found));
    return found;
  }
}
