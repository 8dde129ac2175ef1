import type { NodePath } from "@babel/traverse";
import type { Node } from "@babel/types";

/** The child of a node that Babel knows by `key`, whatever the type of the node. */
export function child(path: NodePath, key: string): NodePath {
  return path.get(key) as NodePath;
}

export function children(path: NodePath, key: string): NodePath[] {
  return path.get(key) as NodePath[];
}

export function isCall({ node }: NodePath): boolean {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

export function isMember({ node }: NodePath): boolean {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** The key that holds the operand of a node which passes its operand on unchanged. */
export function operandKey(node: Node): string | undefined {
  if (node.type === "AwaitExpression") return "argument";
  return /^TS(As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/.test(node.type) ? "expression" : undefined;
}

/** An expression without `await`, casts and `!`. */
export function bare(path: NodePath): NodePath {
  const key = operandKey(path.node);
  return key === undefined ? path : bare(child(path, key));
}

/** Each call and member access of a chain such as `a.b().c`, from the last back to the `a` that it starts with. */
export function linksOf(chain: NodePath): NodePath[] {
  const links = [bare(chain)];
  for (const link of links) {
    if (isCall(link) || isMember(link)) links.push(bare(child(link, isCall(link) ? "callee" : "object")));
  }
  return links;
}

function keyName(key: Node, isComputed: boolean): string {
  if (key.type === "StringLiteral") return key.value;
  if (key.type === "PrivateName") return key.id.name;
  return key.type === "Identifier" && !isComputed ? key.name : "";
}

/** The last name in a variable, a member access or a property. Empty if it has none. */
export function nameOf({ node }: NodePath<Node | null>): string {
  switch (node?.type) {
    case "Identifier":
      return node.name;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return keyName(node.property, node.computed);
    case "ObjectProperty":
    case "ObjectMethod":
    case "ClassProperty":
    case "ClassMethod":
      return keyName(node.key, node.computed === true);
    case "ClassPrivateProperty":
      return keyName(node.key, false);
    default:
      return "";
  }
}

/** The name of the function that a call runs. `vault.total.staticCall()` and viem's `vault.read.total()` run `total`. */
export function calledName(call: NodePath): string {
  const callee = bare(child(call, "callee"));
  if (nameOf(callee) === "staticCall" && isMember(callee)) return nameOf(child(callee, "object"));
  // `import { parseEther as toWei }` still calls parseEther.
  const declaration = callee.isIdentifier() ? callee.scope.getBinding(callee.node.name)?.path : undefined;
  if (declaration?.node.type === "ImportSpecifier") return keyName(declaration.node.imported, false);
  return destructuredName(callee) ?? nameOf(callee);
}

/** The property that a variable was taken from: `a`, for the `b` of `const { a: b } = c`. */
export function destructuredName(variable: NodePath): string | undefined {
  const name = variable.isIdentifier() ? variable.node.name : "";
  const declaration = variable.scope.getBinding(name)?.path.getBindingIdentifierPaths()[name];
  return declaration?.parentPath.isObjectProperty() ? nameOf(declaration.parentPath) : undefined;
}

/** Whether an expression builds a string, so that its `+` adds nothing up. */
export function isText(path: NodePath): boolean {
  if (path.isBinaryExpression({ operator: "+" })) return isText(child(path, "right")) || isText(child(path, "left"));
  return path.isStringLiteral() || path.isTemplateLiteral();
}

export function stringOf(path: NodePath | undefined): string | undefined {
  return path?.node.type === "StringLiteral" ? path.node.value : undefined;
}
