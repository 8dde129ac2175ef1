// When a literal can be rewritten with no knowledge of what its author meant.
import type { Edit } from "../finding";
import type * as ast from "./ast";
import { tinyxcnLiteral } from "./messages";
import type { Program } from "./program";
import type { WeiLiteral } from "./quantity";
import { unwrap } from "./types";
import { walk } from "./walk";

function isNumeric(node: ast.ASTNode, name: string): boolean {
  return node.type === "Identifier" ? node.name === name : node.type === "MemberAccess" && node.memberName === name;
}

/** The factors of a product, or the expression itself. */
function factorsOf(written: ast.Expression): ast.Expression[] {
  const inner = unwrap(written);
  return inner.type === "BinaryOperation" && inner.operator === "*"
    ? [inner.left, inner.right].flatMap(factorsOf)
    : [inner];
}

/** The expressions that a comparison, a sum or a payment takes as amounts of native value, and their factors. */
function amountsAt(site: ast.BaseASTNode): ast.Expression[] {
  const node = site as ast.ASTNode;
  if (node.type === "BinaryOperation")
    return /^([<>=!]=|[-+<>]|[-+]=)$/.test(node.operator) ? [node.left, node.right].flatMap(factorsOf) : [];
  if (node.type === "NameValueExpression") return node.arguments.arguments.flatMap(factorsOf);
  return node.type === "FunctionCall" ? node.arguments.flatMap(factorsOf) : [];
}

/** The constant or state variable whose whole initial value is the literal. */
function variableOf(
  program: Program,
  literal: ast.BaseASTNode,
): ast.VariableDeclaration | ast.FileLevelConstant | undefined {
  let found;
  walk(program.homeOf(literal).file.unit, (node) => {
    if (node.type === "FileLevelConstant" && node.initialValue === literal) found = node;
    if (node.type === "VariableDeclaration" && node.isStateVar && node.expression === literal) found = node;
  });
  return found;
}

/**
 * The edit that puts a literal in tinyxcn, if all that uses it wants tinyxcn: it stands in one of the `sites`, or it is a
 * constant whose name appears nowhere else. A literal that also scales a token, or feeds a longer sum, is left to its author.
 */
export function fixOf(
  program: Program,
  { node, value }: WeiLiteral,
  sites: readonly ast.BaseASTNode[],
): Edit | undefined {
  const text = tinyxcnLiteral(value);
  if (text === undefined || node.type !== "NumberLiteral" || node.range === undefined) return undefined;
  const amounts = new Set<ast.BaseASTNode>(sites.flatMap(amountsAt));
  let isSafe = amounts.has(node);
  const variable = isSafe ? undefined : variableOf(program, node);
  if (variable?.name) {
    const { name } = variable;
    const own = "identifier" in variable ? variable.identifier : undefined;
    isSafe = true;
    for (const { unit, text: source } of program.loaded()) {
      if (!source.includes(name)) continue;
      walk(unit, (each) => {
        const isAlias =
          each.type === "ImportDirective" && each.symbolAliases?.some(([symbol, alias]) => symbol === name && alias);
        const isInAssembly = each.type === "AssemblyCall" && each.functionName === name;
        if (isAlias || isInAssembly || (each !== own && isNumeric(each, name) && !amounts.has(each))) isSafe = false;
      });
    }
  }
  const { path, text: source } = program.homeOf(node).file;
  return isSafe ? { path, source, start: node.range[0], end: node.range[1] + 1, text } : undefined;
}
