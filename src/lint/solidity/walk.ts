import type { ASTNode, BaseASTNode } from "./ast";

function isNode(value: unknown): value is ASTNode {
  return typeof value === "object" && value !== null && "type" in value;
}

/** Visits a node and all below it. It runs on every node of every file, so it allocates nothing. */
export function walk(node: BaseASTNode, visit: (node: ASTNode) => void): void {
  visit(node as ASTNode);
  for (const key in node) {
    const child: unknown = node[key as keyof BaseASTNode];
    if (key === "loc" || key === "range") continue;
    if (isNode(child)) walk(child, visit);
    else if (Array.isArray(child)) for (const each of child) if (isNode(each)) walk(each, visit);
  }
}
