import type { BaseASTNode, Expression, FunctionCall, FunctionDefinition, MemberAccess, TypeName } from "./ast";
import type { Frame } from "./frame";
import type { Declaration } from "./symbols";

/** The function that a call runs. */
export interface Callee {
  readonly definition: FunctionDefinition;
  /** The first argument, if `using ... for` supplies it. */
  readonly receiver?: Expression;
}

/** An expression without the parentheses around it. */
export function unwrap(expression: Expression): Expression {
  if (expression.type !== "TupleExpression" || expression.isArray) return expression;
  const [only, ...others] = expression.components;
  return only && others.length === 0 ? unwrap(only as Expression) : expression;
}

/** The declarations that a name or a dotted name refers to, without evaluating anything. */
export function declarationsOf(frame: Frame, expression: Expression): Declaration[] {
  const { symbols, program } = frame.pass;
  if (expression.type === "Identifier") {
    const local = frame.local(expression.name);
    return local ? [local] : symbols.lookup(program.homeOf(expression), expression.name);
  }
  if (expression.type !== "MemberAccess") return [];
  const [owner] = declarationsOf(frame, expression.expression);
  const isNamespace = owner?.type === "ContractDefinition" || owner?.type === "ImportDirective";
  return isNamespace ? symbols.member(owner, expression.memberName) : [];
}

/** The contract or struct of which an expression is an instance. */
export function definitionOf(frame: Frame, expression: Expression): Declaration | undefined {
  const inner = unwrap(expression);
  if (inner.type === "Identifier" && inner.name === "this") return frame.self.contract;
  if (inner.type === "FunctionCall") {
    const [cast] = declarationsOf(frame, inner.expression);
    if (cast?.type === "ContractDefinition") return cast;
  }
  return frame.pass.symbols.definitionOf(typeOf(frame, inner));
}

/** The same, with an interface replaced by its one implementation, if the project has that. */
export function implementationOf(frame: Frame, expression: Expression): Declaration | undefined {
  const definition = definitionOf(frame, expression);
  return definition?.type === "ContractDefinition"
    ? (frame.pass.implementations.of(definition)[0] ?? definition)
    : definition;
}

/** The struct field, or the getters and functions of another contract, that a member access names. */
export function membersAt(frame: Frame, { expression, memberName }: MemberAccess): Declaration[] {
  const owner = implementationOf(frame, expression);
  return owner === undefined ? [] : frame.pass.symbols.member(owner, memberName);
}

/** The declared type of an expression, as far as it is needed to tell addresses, contracts and structs apart. */
export function typeOf(frame: Frame, expression: Expression): TypeName | null | undefined {
  const inner = unwrap(expression);
  switch (inner.type) {
    case "Identifier":
    case "MemberAccess": {
      const [declaration] = [
        ...declarationsOf(frame, inner),
        ...(inner.type === "MemberAccess" ? membersAt(frame, inner) : []),
      ];
      return declaration !== undefined && "typeName" in declaration ? declaration.typeName : undefined;
    }
    case "IndexAccess": {
      const base = typeOf(frame, inner.base);
      if (base?.type === "Mapping") return base.valueType;
      return base?.type === "ArrayTypeName" ? base.baseTypeName : undefined;
    }
    case "FunctionCall": {
      const target = targetOf(inner);
      const [getter] = target.type === "MemberAccess" && inner.arguments.length === 0 ? membersAt(frame, target) : [];
      if (getter?.type === "VariableDeclaration") return getter.typeName;
      return calleeOf(frame, inner)?.definition.returnParameters?.[0]?.typeName;
    }
    default:
      return undefined;
  }
}

export function isAddress(frame: Frame, expression: Expression): boolean {
  const inner = unwrap(expression);
  const type = inner.type === "FunctionCall" ? inner.expression : typeOf(frame, inner);
  return (type?.type === "ElementaryTypeName" || type?.type === "Identifier") && type.name === "address";
}

/** Whether an expression may be an address. A contract has its own `transfer`, and a struct its own `balance`. */
export function mayBeAddress(frame: Frame, expression: Expression): boolean {
  const inner = unwrap(expression);
  const type = typeOf(frame, inner);
  if (type) return type.type === "ElementaryTypeName" && type.name === "address";
  // Before Solidity 0.5, a variable outlived its block.
  if (inner.type === "Identifier" && /pragma solidity\W*0\.4/.test(frame.pass.program.homeOf(inner).file.text))
    return inner.name === "this";
  // A call to a capitalised name is a cast to a contract, even if its import cannot be found.
  const isCast =
    inner.type === "FunctionCall" && inner.expression.type === "Identifier" && /^[A-Z]/.test(inner.expression.name);
  return !isCast && definitionOf(frame, inner) === undefined;
}

/** What is called, without any `{value: ...}` after it. */
export function targetOf(call: FunctionCall): Expression {
  let target = unwrap(call.expression);
  while (target.type === "NameValueExpression") target = unwrap(target.expression);
  return target;
}

function isFunction(declaration: Declaration): declaration is FunctionDefinition {
  return declaration.type === "FunctionDefinition";
}

const callees = new WeakMap<Frame, Map<BaseASTNode, Callee | undefined>>();

/** Resolves overrides, `super` and `using ... for`. Overloads are told apart by their number of parameters only. */
export function calleeOf(frame: Frame, call: FunctionCall): Callee | undefined {
  // Each link of `a.add(b).mul(c)` asks for the type of all that comes before it.
  const known = callees.get(frame) ?? new Map<BaseASTNode, Callee | undefined>();
  if (!known.has(call)) callees.set(frame, known.set(call, resolveCallee(frame, call)));
  return known.get(call);
}

function resolveCallee(frame: Frame, call: FunctionCall): Callee | undefined {
  const { symbols, program } = frame.pass;
  const home = program.homeOf(call);
  const target = targetOf(call);
  const pick = (candidates: readonly Declaration[], receiver?: Expression): Callee | undefined => {
    const count = call.arguments.length + (receiver ? 1 : 0);
    const matching = candidates.filter(isFunction).filter(({ parameters }) => parameters.length === count);
    const definition = matching.find(({ body }) => body !== null) ?? matching[0];
    return definition && { definition, receiver };
  };
  const lineage = frame.self.contract === undefined ? [] : symbols.lineage(frame.self.contract);
  const position = home.contract === undefined ? -1 : lineage.indexOf(home.contract);

  if (target.type === "Identifier") {
    if (frame.local(target.name)) return undefined;
    const overrides = position !== -1 && frame.self.contract ? symbols.member(frame.self.contract, target.name) : [];
    return pick([...overrides, ...symbols.lookup(home, target.name)]);
  }
  if (target.type !== "MemberAccess") return undefined;
  if (target.expression.type === "Identifier" && target.expression.name === "super") {
    const later = lineage.slice(position + 1);
    const inherited = later.flatMap((base) =>
      symbols.member(base, target.memberName).filter((member) => program.homeOf(member).contract === base),
    );
    return pick(inherited);
  }
  const members = membersAt(frame, target);
  // A public variable implements an interface's function, and its getter is what runs.
  if (members[0]?.type === "VariableDeclaration" && members[0].isStateVar) return undefined;
  return (
    pick([...declarationsOf(frame, target), ...members]) ??
    pick(symbols.attached(home, target.memberName), target.expression)
  );
}
