import { executeAssembly } from "./assembly";
import type * as ast from "./ast";
import { outcomeOnGoliath } from "./chain";
import { evaluate } from "./expressions";
import type { Frame } from "./frame";
import { nest, select, type Value } from "./value";
import { checkName, placeOf } from "./variables";

/** What a function returns when it ends without naming a value. */
export function namedResults(frame: Frame): Value {
  return frame.results.flatMap((result, index) => {
    const value = frame.pass.evidence.read(frame.locals.get(result) ?? [], frame.originOf(result, result.name));
    return frame.results.length === 1 ? value : nest([`.${index}`], value);
  });
}

function declare(
  frame: Frame,
  variables: readonly (ast.BaseASTNode | null)[],
  value: Value,
  site: ast.BaseASTNode,
): void {
  variables.forEach((node, index) => {
    if (node === null) return;
    const variable = node as ast.VariableDeclaration;
    const own = variables.length === 1 ? value : select(value, [`.${index}`]);
    checkName(frame, variable.name, own, site);
    frame.declare(variable, own);
  });
}

function executeDeclaration(frame: Frame, statement: ast.VariableDeclarationStatement): void {
  const { variables, initialValue } = statement;
  const [first] = variables as (ast.VariableDeclaration | null)[];
  const pointee = first?.storageLocation === "storage" && initialValue ? placeOf(frame, initialValue) : undefined;
  declare(frame, variables, initialValue ? evaluate(frame, initialValue) : [], statement);
  if (first && pointee) frame.pointers.set(first, pointee);
}

function executeReturn(frame: Frame, statement: ast.ReturnStatement): void {
  const value = statement.expression ? evaluate(frame, statement.expression) : namedResults(frame);
  frame.results.forEach(({ name }, index) => {
    checkName(frame, name, frame.results.length === 1 ? value : select(value, [`.${index}`]), statement);
  });
  frame.returned.push(value);
}

function executeIf(frame: Frame, { condition, trueBody, falseBody }: ast.IfStatement): boolean {
  evaluate(frame, condition);
  const outcome = outcomeOnGoliath(frame, condition);
  const bodies = outcome === undefined ? [trueBody, falseBody] : [outcome ? trueBody : falseBody];
  return frame.branch(...bodies.map((body) => () => body === null || execute(frame, body)));
}

function executeLoop(frame: Frame, condition: ast.Expression | undefined, ...parts: readonly ast.Statement[]): void {
  const iterate = (): boolean => {
    for (const part of parts) execute(frame, part);
    return true;
  };
  // The second round sees what the first one assigned.
  for (let round = 0; round < 2; round += 1) {
    if (condition) evaluate(frame, condition);
    frame.branch(iterate, () => true);
  }
}

function executeTry(frame: Frame, statement: ast.TryStatement): boolean {
  const value = evaluate(frame, statement.expression);
  const clause = (variables: ast.VariableDeclaration[] | null, bound: Value, body: ast.Block) => (): boolean => {
    declare(frame, variables ?? [], bound, statement);
    return execute(frame, body);
  };
  return frame.branch(
    clause(statement.returnParameters, value, statement.body),
    ...statement.catchClauses.map(({ parameters, body }) => clause(parameters, [], body)),
  );
}

/** Runs a statement over the frame's values, and returns whether the next one can be reached. */
export function execute(frame: Frame, statement: ast.Statement): boolean {
  switch (statement.type) {
    case "Block":
      return frame.scoped(() => (statement.statements as ast.Statement[]).every((inner) => execute(frame, inner)));
    case "UncheckedStatement":
      return execute(frame, statement.block);
    case "IfStatement":
      return executeIf(frame, statement);
    case "TryStatement":
      return executeTry(frame, statement);
    case "ReturnStatement":
      executeReturn(frame, statement);
      return false;
    case "RevertStatement":
      evaluate(frame, statement.revertCall);
      return false;
    case "VariableDeclarationStatement":
      executeDeclaration(frame, statement);
      return true;
    case "ExpressionStatement":
      if (statement.expression) evaluate(frame, statement.expression);
      return true;
    case "EmitStatement":
      evaluate(frame, statement.eventCall);
      return true;
    case "WhileStatement":
    case "DoWhileStatement":
      executeLoop(frame, statement.condition, statement.body);
      return true;
    case "ForStatement":
      frame.scoped(() => {
        if (statement.initExpression) execute(frame, statement.initExpression);
        executeLoop(frame, statement.conditionExpression, statement.body, statement.loopExpression);
      });
      return true;
    case "InlineAssemblyStatement":
      executeAssembly(frame, statement.body);
      return true;
    default:
      return true;
  }
}
