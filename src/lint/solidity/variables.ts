import { unitOfName } from "../names";
import type { BaseASTNode, Expression, FileLevelConstant, VariableDeclaration } from "./ast";
import { nameOnly, originAt } from "./evidence";
import { evaluate } from "./expressions";
import { Frame, type Instance, type Place } from "./frame";
import { isExact, type Origin } from "./quantity";
import { declarationsOf, definitionOf, isAddress, membersAt, unwrap } from "./types";
import { addressKey, ANY_KEY, isIndex, join, mapValue, nest, quantitiesOf, select, type Value } from "./value";

/** A string, or one that is hashed or cast, as in `keccak256("floor")`. */
function isText(written: Expression): boolean {
  const key = unwrap(written);
  return (
    key.type === "StringLiteral" ||
    (key.type === "FunctionCall" && key.arguments.length > 0 && key.arguments.every(isText))
  );
}

/** The step that an index takes. Constant keys stay apart, so that `minimum[NATIVE]` is not `minimum[DAI]`. */
export function keyOf(frame: Frame, index: Expression | undefined): string {
  if (!index) return ANY_KEY;
  const key = unwrap(index);
  const [declaration] = declarationsOf(frame, key);
  const isEnumValue =
    key.type === "MemberAccess" && declarationsOf(frame, key.expression)[0]?.type === "EnumDefinition";
  if (isEnumValue) return `[${key.memberName}]`;
  if (isText(key)) return `[${frame.pass.program.textOf(key)}]`;

  const [only, ...others] = quantitiesOf(evaluate(frame, key));
  const step = (name: string | number | null): string => (isAddress(frame, key) ? addressKey(`${name}`) : `[${name}]`);
  const isConstant = declaration !== undefined && "isDeclaredConst" in declaration && declaration.isDeclaredConst;
  const isWritten = isConstant || key.type === "NumberLiteral" || key.type === "FunctionCall";
  if (isWritten && only && others.length === 0 && isExact(only)) return step(only.factor);
  return declaration !== undefined && "isImmutable" in declaration && (isConstant || declaration.isImmutable)
    ? step(declaration.name)
    : ANY_KEY;
}

/** The variable or field that names what an expression reads or writes. */
export function originOf(frame: Frame, expression: Expression): Origin {
  const inner = unwrap(expression);
  if (inner.type === "IndexAccess") {
    const origin = originOf(frame, inner.base);
    // What is learnt of one asset's entry, or of one setting's, says nothing of the others.
    const isOneOfMany =
      inner.index && (isText(inner.index) || (isAddress(frame, inner.index) && !isIndex(keyOf(frame, inner.index))));
    return isOneOfMany ? nameOnly(origin) : origin;
  }
  if (inner.type === "Identifier") return frame.originOf(declarationsOf(frame, inner)[0] ?? inner, inner.name);
  if (inner.type !== "MemberAccess") return originAt(inner, null);
  return originAt(declarationsOf(frame, inner)[0] ?? membersAt(frame, inner)[0] ?? inner, inner.memberName);
}

export function placeOf(frame: Frame, expression: Expression): Place | undefined {
  const inner = unwrap(expression);
  const within = (base: Expression, step: string): Place | undefined => {
    const place = placeOf(frame, base);
    return place && { ...place, path: [...place.path, step] };
  };
  const [variable] = declarationsOf(frame, inner);
  if (variable?.type === "VariableDeclaration") {
    return frame.pointers.get(variable) ?? { variable, isLocal: !variable.isStateVar, path: [] };
  }
  if (inner.type === "MemberAccess") return within(inner.expression, `.${inner.memberName}`);
  if (inner.type === "IndexAccess") return within(inner.base, keyOf(frame, inner.index));
  if (inner.type !== "FunctionCall") return undefined;
  if (inner.expression.type === "MemberAccess" && inner.expression.memberName === "push") {
    return within(inner.expression.expression, ANY_KEY);
  }
  // A function that returns a storage pointer, as namespaced storage does: the struct's type stands for the slot.
  const struct = definitionOf(frame, inner);
  return struct?.type === "StructDefinition" ? { variable: struct, isLocal: false, path: [] } : undefined;
}

export function load(frame: Frame, { variable, isLocal, path }: Place): Value {
  return select((isLocal ? frame.locals : frame.self.storage).get(variable) ?? [], path);
}

export function store(frame: Frame, { variable, isLocal, path }: Place, value: Value): void {
  if (isLocal) {
    const isOverwritten = (steps: readonly string[]): boolean =>
      path.every((step, index) => step !== ANY_KEY && step === steps[index]);
    const kept = (frame.locals.get(variable) ?? []).filter((part) => !isOverwritten(part.path));
    frame.locals.set(variable, join(kept, nest(path, value)));
  } else {
    const stored = mapValue(value, (quantity) => ({ ...quantity, passedAt: undefined }));
    frame.self.storage.set(variable, join(frame.self.storage.get(variable) ?? [], nest(path, stored)));
  }
}

/** Holds a value to the unit that the name it is given claims. */
export function checkName(frame: Frame, name: string | null, value: Value, site: BaseASTNode): void {
  if (unitOfName(name ?? "") === "tinyxcn") frame.pass.judge.expectTinyxcn(quantitiesOf(value), site);
}

export function assign(frame: Frame, target: Expression, value: Value, site: BaseASTNode): void {
  const inner = unwrap(target);
  if (inner.type === "TupleExpression") {
    inner.components.forEach((component, index) => {
      if (component) assign(frame, component as Expression, select(value, [`.${index}`]), site);
    });
    return;
  }
  const origin = originOf(frame, inner);
  checkName(frame, origin.name, value, site);
  const place = placeOf(frame, inner);
  // To assign to a storage pointer moves the pointer, and writes nothing.
  const movesPointer = inner.type === "Identifier" && frame.pointers.has(frame.local(inner.name) ?? inner);
  if (place && !movesPointer) store(frame, place, frame.pass.evidence.read(value, origin));
}

/** The value of a constant or a state variable of `owner`. */
export function stateValue(frame: Frame, owner: Instance, variable: VariableDeclaration | FileLevelConstant): Value {
  const { following, judge } = frame.pass;
  const { problems } = judge.reporter;
  const initial = variable.type === "FileLevelConstant" ? variable.initialValue : variable.expression;
  if (!variable.isDeclaredConst || !initial) return owner.storage.get(variable) ?? [];
  if (following.has(variable)) return [];

  following.add(variable);
  // A mistake in the constant itself is found where it is declared, and not again at each use.
  const reported = problems.length;
  const value = evaluate(new Frame(frame.pass, owner), initial);
  problems.length = reported;
  following.delete(variable);
  return mapValue(value, (quantity) => ({ ...quantity, passedAt: undefined }));
}
