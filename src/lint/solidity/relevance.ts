import { unitOfName } from "../names";
import type * as ast from "./ast";
import type { Implementations } from "./implementations";
import { NATIVE_NAMES } from "./native-names";
import type { Program } from "./program";
import type { Symbols } from "./symbols";
import { walk } from "./walk";

/** The smallest literal from which 10^10 is made: `1e18 / 1e8`. */
const MIN_SCALE = 1e8;

/** What one declaration has in it. */
interface Summary {
  /** Whether it has native value, or may have the factor 10^10. */
  readonly isMarked: boolean;
  readonly names: ReadonlySet<string>;
}

function isMark(node: ast.ASTNode): boolean {
  switch (node.type) {
    case "NumberLiteral":
      if (/^(ether|finney|szabo|gwei)$/.test(node.subdenomination ?? "")) return true;
      return !node.number.startsWith("0x") && Number(node.number.replaceAll("_", "")) >= MIN_SCALE;
    case "DecimalNumber":
      return Number(node.value) >= MIN_SCALE;
    case "BinaryOperation":
      return node.operator === "**" && (node.left.type !== "NumberLiteral" || node.left.number === "10");
    case "NameValueExpression":
      return node.arguments.names.includes("value");
    case "FunctionCall":
      return (
        node.expression.type === "MemberAccess" &&
        node.arguments.length === 1 &&
        ["transfer", "send", "value"].includes(node.expression.memberName)
      );
    case "MemberAccess":
      return node.memberName === "value" && node.expression.type === "Identifier" && node.expression.name === "msg";
    case "AssemblyCall":
      return NATIVE_NAMES.instruction.test(node.functionName) || node.functionName === "exp";
    default:
      return false;
  }
}

function namesIn(node: ast.ASTNode): (string | null)[] {
  if (node.type === "UserDefinedTypeName") return node.namePath.split(".");
  if (node.type === "MemberAccess") return [node.memberName];
  if (node.type === "AssemblyCall") return [node.functionName];
  return "name" in node && typeof node.name === "string" ? [node.name] : [];
}

function summarize(declaration: ast.BaseASTNode): Summary {
  const names = new Set<string>();
  let isMarked = false;
  walk(declaration, (node) => {
    for (const name of namesIn(node)) if (name !== null) names.add(name);
    isMarked ||= isMark(node) || (node.type === "MemberAccess" && NATIVE_NAMES.member.test(node.memberName));
  });
  return { names, isMarked: isMarked || [...names].some((name) => unitOfName(name) !== undefined) };
}

/**
 * Most code never meets the coin, and following amounts through it costs more than parsing it. This tells such code by the
 * names in it, and errs towards "may".
 */
export class Relevance {
  private readonly known = new Map<ast.BaseASTNode, boolean>();
  private readonly summaries = new Map<ast.BaseASTNode, Summary>();

  constructor(
    private readonly program: Program,
    private readonly symbols: Symbols,
    private readonly implementations: Implementations,
  ) {}

  /** Whether a contract or a declaration, or anything that it may call or read, could be part of a finding. */
  mayMatter(start: ast.BaseASTNode): boolean {
    const seen = new Set([start]);
    for (const node of seen) {
      if (this.known.get(node) === false) continue;
      if (this.known.get(node) ?? (node.type !== "ContractDefinition" && this.summaryOf(node).isMarked)) {
        this.known.set(start, true);
        return true;
      }
      for (const next of this.usedBy(node as ast.ASTNode)) seen.add(next);
    }
    for (const node of seen) this.known.set(node, false);
    return false;
  }

  private summaryOf(node: ast.BaseASTNode): Summary {
    const summary = this.summaries.get(node) ?? summarize(node);
    this.summaries.set(node, summary);
    return summary;
  }

  private usedBy(node: ast.ASTNode): ast.BaseASTNode[] {
    const { program, symbols, implementations } = this;
    if (node.type === "ContractDefinition") {
      const parts = symbols.lineage(node).flatMap(({ subNodes, baseContracts }) => [...subNodes, ...baseContracts]);
      return [...parts.filter(({ type }) => type !== "UsingForDeclaration"), ...implementations.of(node)];
    }
    const home = program.homeOf(node);
    const names = [...this.summaryOf(node).names];
    const found = names.flatMap((name) => [...symbols.lookup(home, name), ...symbols.attached(home, name)]);
    // Of a library or a file, only what is named is used. Any function of a contract may write what another returns.
    const isNamespace = (each: ast.BaseASTNode & { kind?: string }): boolean =>
      each.type === "ImportDirective" || (each.type === "ContractDefinition" && each.kind === "library");
    const used = new Set(found);
    for (const owner of used) {
      if (isNamespace(owner))
        for (const name of names) for (const member of symbols.member(owner, name)) used.add(member);
    }
    return [...used].filter((each) => !isNamespace(each));
  }
}
