import type { NodePath } from "@babel/traverse";

import type { Steps } from "../solidity/contract-units";
import type { Bindings } from "./bindings";
import { child, children, nameOf } from "./syntax";
import type { Units } from "./units";

/** Structs in arrays in structs. */
const MAX_STEPS = 5;

/** Each 18-decimal amount in an argument, with the way to it. */
export function weiAmountsIn(bindings: Bindings, units: Units, argument: NodePath, steps: Steps): [NodePath, Steps][] {
  if (!argument.node || steps.length > MAX_STEPS) return [];
  if (units.hasEighteenDecimals(argument)) return [[argument, steps]];
  const [root] = bindings.rootsOf(argument);
  const inner = (part: NodePath, step: string | number): [NodePath, Steps][] =>
    weiAmountsIn(bindings, units, part, [...steps, step]);
  if (root?.isArrayExpression()) return children(root, "elements").flatMap(inner);
  if (!root?.isObjectExpression()) return [];
  return children(root, "properties").flatMap((property) =>
    property.isObjectProperty() ? inner(child(property, "value"), nameOf(property)) : [],
  );
}
