import { checkArguments, checkEncodedCall } from "./arguments";
import type * as ast from "./ast";
import { originAt } from "./evidence";
import { evaluate } from "./expressions";
import type { Frame, Instance } from "./frame";
import { type Argument, constructorOf, invoke } from "./functions";
import { knownCall } from "./known-calls";
import { UNKNOWN } from "./quantity";
import { calleeOf, declarationsOf, implementationOf, mayBeAddress, membersAt, targetOf } from "./types";
import { ANY_KEY, nest, quantitiesOf, select, type Value, valueOf } from "./value";
import { checkName, placeOf, stateValue, store } from "./variables";

/** Puts `f({b: 2, a: 1})` in the order of the parameters. */
function inOrder<Item>(
  call: ast.FunctionCall,
  items: readonly Item[],
  parameters: readonly ast.VariableDeclaration[],
): (Item | undefined)[] {
  return parameters.map(({ name }, index) => items[call.names.length === 0 ? index : call.names.indexOf(name ?? "")]);
}

function construct(frame: Frame, call: ast.FunctionCall, struct: ast.StructDefinition, args: readonly Value[]): Value {
  const values = inOrder(call, args, struct.members);
  return struct.members.flatMap((field, index) => {
    const value = values[index] ?? [];
    checkName(frame, field.name, value, call);
    return nest([`.${field.name}`], frame.pass.evidence.read(value, originAt(field, field.name)));
  });
}

function emit(frame: Frame, call: ast.FunctionCall, event: ast.EventDefinition, args: readonly Value[]): void {
  const { judge, evidence, tinyxcnFields } = frame.pass;
  const values = inOrder(call, args, event.parameters);
  event.parameters.forEach((field, index) => {
    const value = values[index] ?? [];
    checkName(frame, field.name, value, call);
    const isInteger = field.typeName?.type === "ElementaryTypeName" && field.typeName.name.includes("int");
    if (!isInteger || !quantitiesOf(value).some((quantity) => evidence.showsTinyxcn(quantity))) return;
    tinyxcnFields.add(field);
    judge.checkEventField(event, field, call);
  });
}

/** The contract whose state a call works on. Another contract's is a copy, so that the call leaves no trace in it. */
function instanceAt(frame: Frame, target: ast.Expression): Instance {
  const other = target.type === "MemberAccess" ? implementationOf(frame, target.expression) : undefined;
  const isThis =
    target.type === "MemberAccess" && target.expression.type === "Identifier" && target.expression.name === "this";
  if (other?.type !== "ContractDefinition" || isThis) return frame.self;
  const instance = frame.pass.instanceOf(other);
  return { ...instance, storage: new Map(instance.storage) };
}

/** A call to the getter of a public state variable. */
function callGetter(frame: Frame, call: ast.FunctionCall, target: ast.MemberAccess): Value | undefined {
  const variable = membersAt(frame, target).find((member) => member.type === "VariableDeclaration");
  if (!variable?.isStateVar) return undefined;
  const owner = instanceAt(frame, target);
  const element = select(
    stateValue(frame, owner, variable),
    call.arguments.map(() => ANY_KEY),
  );
  return owner.evidence.read(element, originAt(variable, variable.name));
}

/** Calls that run no function: casts, struct constructors, events, `new` and `push`. */
function evaluateConstruct(
  frame: Frame,
  call: ast.FunctionCall,
  target: ast.Expression,
  args: readonly Value[],
): Value | undefined {
  const [first = []] = args;
  const isCast = target.type === "Identifier" && ["address", "payable"].includes(target.name);
  if (target.type === "ElementaryTypeName" || isCast) return first;
  if (target.type === "NewExpression") {
    const contract = frame.pass.symbols.definitionOf(target.typeName);
    const definition = contract?.type === "ContractDefinition" ? constructorOf(contract) : undefined;
    if (contract?.type === "ContractDefinition" && definition) {
      checkArguments(frame, contract, definition, inOrder(call, args, definition.parameters), call);
    }
    return valueOf(UNKNOWN);
  }

  const declarations = declarationsOf(frame, target);
  const [declaration] = declarations;
  if (declaration?.type === "StructDefinition") return construct(frame, call, declaration, args);
  if (declaration?.type === "EventDefinition") {
    const event = declarations.find(
      (each) => each.type === "EventDefinition" && each.parameters.length === args.length,
    );
    if (event?.type === "EventDefinition") emit(frame, call, event, args);
    return valueOf(UNKNOWN);
  }

  if (target.type !== "MemberAccess") return undefined;
  if (declarationsOf(frame, target.expression)[0]?.type === "TypeDefinition") return first;
  const element = target.memberName === "push" && !calleeOf(frame, call) ? placeOf(frame, call) : undefined;
  if (element === undefined) return undefined;
  store(frame, element, first);
  return valueOf(UNKNOWN);
}

/** Whether `x` in `x.f()` is a library or a base contract, and so no argument. */
function isQualifier(frame: Frame, expression: ast.Expression): boolean {
  const [declaration] = declarationsOf(frame, expression);
  if (declaration !== undefined) return ["ContractDefinition", "ImportDirective"].includes(declaration.type);
  return expression.type === "Identifier" && /^(super$|[A-Z][A-Z\d]*[a-z])/.test(expression.name);
}

export function evaluateCall(frame: Frame, call: ast.FunctionCall): Value {
  const { program, evidence } = frame.pass;
  const target = targetOf(call);
  const isMember = target.type === "MemberAccess";
  const owner = isMember && !isQualifier(frame, target.expression) ? target.expression : undefined;

  // Evaluating `to.call{value: amount}` judges the value, and covers the receiver.
  const isPlainMember = call.expression === target && isMember;
  if (!isPlainMember) evaluate(frame, call.expression);
  const receiver = owner && (isPlainMember ? evaluate(frame, owner) : []);
  const args = call.arguments.map((argument) => evaluate(frame, argument));

  const constructed = evaluateConstruct(frame, call, target, args);
  if (constructed) return constructed;

  const name = isMember ? target.memberName : target.type === "Identifier" ? target.name : "";
  if (owner?.type === "Identifier" && owner.name === "abi") checkEncodedCall(frame, call, name, args);
  const callee = calleeOf(frame, call);
  const kind = callee && program.homeOf(callee.definition).contract?.kind;
  const known = knownCall(frame, {
    site: call,
    name,
    owner,
    receiver,
    args,
    isMember,
    receiverMayBeAddress: owner !== undefined && callee === undefined && mayBeAddress(frame, owner),
    isContractFunction: kind !== undefined && kind !== "library",
  });
  if (known) return known;
  if (callee === undefined) {
    return evidence.read((isMember ? callGetter(frame, call, target) : undefined) ?? [], frame.originOf(call, name));
  }

  const { definition } = callee;
  const argument = (expression: ast.Expression, value: Value = []): Argument => ({ expression, value });
  const attached = callee.receiver ? [argument(callee.receiver, receiver)] : [];
  const given = call.arguments.map((expression, index) => argument(expression, args[index]));
  const ordered = [...attached, ...inOrder(call, given, definition.parameters.slice(attached.length))];
  const instance = instanceAt(frame, target);
  if (instance !== frame.self && instance.contract && !["view", "pure"].includes(definition.stateMutability ?? "")) {
    checkArguments(
      frame,
      instance.contract,
      definition,
      ordered.map((each) => each?.value),
      call,
    );
  }
  const result = invoke(frame, instance, definition, ordered, call);
  return evidence.read(result, frame.originOf(call, name));
}
