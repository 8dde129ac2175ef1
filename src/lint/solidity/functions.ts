import type * as ast from "./ast";
import { asGivenByCaller, originAt } from "./evidence";
import { evaluate } from "./expressions";
import { Frame, type Instance, type Pass } from "./frame";
import { isPlain } from "./quantity";
import { execute, namedResults } from "./statements";
import { membersOf } from "./symbols";
import { join, mapValue, type Value } from "./value";
import { checkName, placeOf } from "./variables";

export interface Argument {
  readonly expression?: ast.Expression;
  readonly value: Value;
}

type Callable = ast.FunctionDefinition | ast.ModifierDefinition;

const MAX_CALL_DEPTH = 8;
/** Calls followed from one function. Libraries such as elliptic-curve code would fan out into millions. */
export const CALL_BUDGET = 400;

export function constructorOf(contract: ast.ContractDefinition): ast.FunctionDefinition | undefined {
  return membersOf(contract)
    .filter((member) => member.type === "FunctionDefinition")
    .find(({ isConstructor }) => isConstructor);
}

/** A helper that pays the coin or a token, as its other arguments say, takes amounts of either unit. */
function takesEitherUnit({ pass, self }: Frame, parameter: ast.VariableDeclaration, value: Value): boolean {
  if (self.evidence.hasEitherUnit(parameter)) return true;
  const { contract } = pass.program.homeOf(parameter);
  const mayMislead = value.some(({ quantity }) => quantity.wei.length > 0 || quantity.conversion !== undefined);
  return mayMislead && contract?.kind === "library" && pass.instanceOf(contract).evidence.hasEitherUnit(parameter);
}

/** Runs the modifiers of a function, or the base constructors that a constructor or a contract names. */
export function applyModifier(
  frame: Frame,
  name: string,
  args: readonly ast.Expression[],
  site: ast.BaseASTNode,
): void {
  const { symbols, program } = frame.pass;
  const overrides = frame.self.contract === undefined ? [] : symbols.member(frame.self.contract, name);
  const [found] = [
    ...overrides.filter(({ type }) => type === "ModifierDefinition"),
    ...symbols.path(program.homeOf(site), name),
  ];
  const definition = found?.type === "ContractDefinition" ? constructorOf(found) : found;
  const given = args.map((expression) => ({ expression, value: evaluate(frame, expression) }));
  if (definition?.type === "FunctionDefinition" || definition?.type === "ModifierDefinition") {
    invoke(frame, frame.self, definition, given, site);
  }
}

function runBody(frame: Frame, definition: Callable): Value {
  for (const result of frame.results) frame.declare(result, []);
  if (definition.type === "FunctionDefinition") {
    for (const modifier of definition.modifiers)
      applyModifier(frame, modifier.name, modifier.arguments ?? [], modifier);
  }
  if (definition.body === null || execute(frame, definition.body)) frame.returned.push(namedResults(frame));
  const value = join(...frame.returned);
  const [only, ...others] = frame.results;
  return only && others.length === 0 && only.name !== null
    ? frame.pass.evidence.read(value, frame.originOf(only, only.name))
    : value;
}

function resultsOf(definition: Callable): ast.VariableDeclaration[] {
  return definition.type === "FunctionDefinition" ? (definition.returnParameters ?? []) : [];
}

/** Runs a function as anyone might call it, or with the given first arguments. */
export function enter(pass: Pass, self: Instance, definition: Callable, args: readonly Value[] = []): Value {
  const frame = new Frame(pass, self, resultsOf(definition));
  const isOpenToAll =
    definition.type === "FunctionDefinition" && !["internal", "private"].includes(definition.visibility);
  (definition.parameters ?? []).forEach((parameter, index) => {
    const given = args[index] ?? [];
    frame.declare(
      parameter,
      isOpenToAll && given.length === 0 ? asGivenByCaller(given, originAt(parameter, parameter.name)) : given,
    );
  });
  pass.callBudget = CALL_BUDGET;
  pass.following.add(definition);
  const result = runBody(frame, definition);
  pass.following.delete(definition);
  return result;
}

function mayBeNumber({ typeName }: ast.VariableDeclaration): boolean {
  return typeName?.type !== "ElementaryTypeName" || typeName.name.includes("int");
}

/**
 * Most of a run would go into code that never meets the coin and is given nothing of note. Such a call is passed over if it
 * is a library's own business, or if it gives back no number: every function is also run by itself, for what it stores.
 */
function isIdle(
  { pass }: Frame,
  definition: Callable,
  args: readonly (Argument | undefined)[],
  site: ast.BaseASTNode,
): boolean {
  const isInLibrary = (node: ast.BaseASTNode): boolean => pass.program.homeOf(node).contract?.kind === "library";
  return (
    (isInLibrary(site) || !resultsOf(definition).some(mayBeNumber)) &&
    args.every((argument) => (argument?.value ?? []).every(({ quantity }) => isPlain(quantity))) &&
    !pass.mayMatter(definition)
  );
}

/** Follows a call with the values of its own arguments, so that a shared helper does not mix up its callers. */
export function invoke(
  caller: Frame,
  self: Instance,
  definition: Callable,
  args: readonly (Argument | undefined)[],
  site: ast.BaseASTNode,
): Value {
  const { pass } = caller;
  if (isIdle(caller, definition, args, site)) return [];
  const frame = new Frame(pass, self, resultsOf(definition), true);
  (definition.parameters ?? []).forEach((parameter, index) => {
    const { expression, value } = args[index] ?? { value: [] };
    checkName(caller, parameter.name, value, site);
    const passed = mapValue(value, (quantity) => ({ ...quantity, passedAt: quantity.passedAt ?? site }));
    frame.declare(parameter, takesEitherUnit(frame, parameter, value) ? [] : passed);
    const pointee = expression && parameter.storageLocation === "storage" ? placeOf(caller, expression) : undefined;
    if (pointee && !pointee.isLocal) frame.pointers.set(parameter, pointee);
  });
  if (pass.following.has(definition) || pass.judge.reporter.calls.length >= MAX_CALL_DEPTH || pass.callBudget <= 0)
    return [];

  pass.callBudget -= 1;
  pass.following.add(definition);
  pass.judge.reporter.calls.push(site);
  const result = runBody(frame, definition);
  pass.judge.reporter.calls.pop();
  pass.following.delete(definition);

  return mapValue(result, (quantity) => ({
    ...quantity,
    passedAt: quantity.passedAt === site ? undefined : quantity.passedAt,
  }));
}
