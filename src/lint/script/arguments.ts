import type { NodePath } from "@babel/traverse";

import type { Steps } from "../solidity/contract-units";
import type { Bindings } from "./bindings";
import { bare, calledName, child, children, isCall, isMember, nameOf } from "./syntax";
import type { Units } from "./units";

/** Structs in arrays in structs. */
const MAX_STEPS = 5;

/** What stands for the elements of a list that code builds, with `map`, `Array.from`, `fill` or `push`. */
function builtElementsOf(bindings: Bindings, list: NodePath, root: NodePath): NodePath[] {
  const name = bare(list);
  const uses = (name.isIdentifier() && name.scope.getBinding(name.node.name)?.referencePaths) || [];
  const pushed = uses.flatMap(({ key, parentPath: method }) => {
    const call = key === "object" && method && nameOf(method) === "push" ? method.parentPath : undefined;
    return call && isCall(call) ? children(call, "arguments") : [];
  });
  const method = isCall(root) && isMember(child(root, "callee")) ? calledName(root) : "";
  const [first, second] = method === "" ? [] : children(root, "arguments");
  if (method === "fill" && first) return [first, ...pushed];
  const maker = method === "map" ? first : method === "from" ? second : undefined;
  return maker ? [maker, ...bindings.resultsOfCalling(maker), ...pushed] : pushed;
}

/** Each 18-decimal amount in an argument, with the way to it. */
export function weiAmountsIn(bindings: Bindings, units: Units, argument: NodePath, steps: Steps): [NodePath, Steps][] {
  if (!argument.node || steps.length > MAX_STEPS) return [];
  if (units.hasEighteenDecimals(argument)) return [[argument, steps]];
  const [root] = bindings.rootsOf(argument);
  const inner = (part: NodePath, step: string | number): [NodePath, Steps][] =>
    weiAmountsIn(bindings, units, part, [...steps, step]);
  if (root === undefined) return [];
  const built = builtElementsOf(bindings, argument, root).flatMap((element): [NodePath, Steps][] =>
    nameOf(element) === "parseEther" ? [[element, [...steps, 0]]] : inner(element, 0),
  );
  if (root.isArrayExpression()) return [...children(root, "elements").flatMap(inner), ...built];
  if (!root.isObjectExpression()) return built;
  return children(root, "properties").flatMap((property) =>
    property.isObjectProperty() ? inner(child(property, "value"), nameOf(property)) : [],
  );
}
