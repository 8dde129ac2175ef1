// Amounts that are handed to another contract, which may keep them and meet native value only in a later call.
import type * as ast from "./ast";
import type { Frame } from "./frame";
import { isWei } from "./quantity";
import { declarationsOf, implementationOf, unwrap } from "./types";
import { select, type Value } from "./value";

/** Has each 18-decimal amount judged by what the contract goes on to do with its parameter. */
export function checkArguments(
  { pass }: Frame,
  contract: ast.ContractDefinition,
  definition: ast.FunctionDefinition,
  args: readonly (Value | undefined)[],
  site: ast.BaseASTNode,
): void {
  args.forEach((value = [], index) => {
    for (const { path, quantity } of value.filter((part) => isWei(part.quantity))) {
      const meetings = pass.meetingsOf({ contract, definition, index, path });
      for (const meeting of meetings) pass.judge.weiArgument(quantity, site, meeting);
    }
  });
}

/** The functions that `Board.initialize`, `board.initialize.selector` or `"initialize(uint256)"` may mean. */
function functionsNamedBy(frame: Frame, written: ast.Expression): [ast.ContractDefinition, ast.BaseASTNode[]][] {
  const { symbols, implementations } = frame.pass;
  const reference = unwrap(written);
  if (reference.type === "StringLiteral") {
    const [name = ""] = reference.value.split("(");
    const found = implementations.contracts.filter((contract) => symbols.member(contract, name).length > 0);
    // A signature does not say whose it is.
    return found.length === 1 ? found.map((contract) => [contract, symbols.member(contract, name)]) : [];
  }
  if (reference.type !== "MemberAccess") return [];
  if (reference.memberName === "selector") return functionsNamedBy(frame, reference.expression);
  const [named] = declarationsOf(frame, reference.expression);
  const owner =
    named?.type === "ContractDefinition"
      ? (implementations.of(named)[0] ?? named)
      : implementationOf(frame, reference.expression);
  return owner?.type === "ContractDefinition" ? [[owner, symbols.member(owner, reference.memberName)]] : [];
}

/** `abi.encodeCall` and its kin make the call that a proxy's initializer, a timelock or a multisig is given. */
export function checkEncodedCall(frame: Frame, call: ast.FunctionCall, name: string, values: readonly Value[]): void {
  const [reference, packed] = call.arguments;
  if (reference === undefined || !/^encode(Call|WithSelector|WithSignature)$/.test(name)) return;
  const tuple = name === "encodeCall" && packed ? unwrap(packed) : undefined;
  const args =
    tuple?.type === "TupleExpression" && !tuple.isArray
      ? tuple.components.map((_component, index) => select(values[1] ?? [], [`.${index}`]))
      : values.slice(1);
  if (!args.flat().some(({ quantity }) => isWei(quantity))) return;

  for (const [contract, members] of functionsNamedBy(frame, reference)) {
    const definition = (members as ast.ASTNode[]).find(
      (member) => member.type === "FunctionDefinition" && member.parameters.length === args.length,
    );
    if (definition?.type === "FunctionDefinition") checkArguments(frame, contract, definition, args, call);
  }
}
