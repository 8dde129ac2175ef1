import type { NodePath } from "@babel/traverse";

import { excerpt, type Problem, type Rule } from "../finding";
import { type NativeUnit, unitOfName } from "../names";
import type { ContractUnits } from "../solidity/contract-units";
import { Bindings } from "./bindings";
import type { Script, Scripts } from "./scripts";
import { bare, calledName, child, children, isCall, isMember, nameOf, stringOf } from "./syntax";
import { isTransaction, isTransactionValue } from "./transactions";
import { Units } from "./units";

const SAME_UNIT_OPERATORS = ["==", "===", "!=", "!==", "<", "<=", ">", ">=", "+", "-", "+=", "-="];
/** Comparisons of chai, Jest, `node:assert` and the big-number classes. */
const COMPARISON =
  /^(eq|eql|equals?|[lg]te?|above|below|least|most|within|closeTo|approximately|(greater|less)Than(OrEqual)?|(not)?(deep)?(strict)?equal|is(Above|Below|AtLeast|AtMost)|toBe|to(Strict)?Equal|toBe(Greater|Less)Than(OrEqual)?|add|sub)$/i;

/** Functions that take one unit, with what to do if they are given the other. */
const EXPECTED = new Map<string, { unit: NativeUnit; advice: string }>([
  ["tinyxcnToRpcAmount", { unit: "tinyxcn", advice: "Use it as it is" }],
  ["formatTinyxcn", { unit: "tinyxcn", advice: "Use `formatEther`, or convert it with `rpcAmountToTinyxcn`" }],
  ["rpcAmountToTinyxcn", { unit: "rpc", advice: "Use it as it is" }],
  ["rpcAmountToTinyxcnExact", { unit: "rpc", advice: "Use it as it is" }],
  ["formatEther", { unit: "rpc", advice: "Use `formatTinyxcn`" }],
  ["formatRpcAmount", { unit: "rpc", advice: "Use `formatTinyxcn`" }],
]);
const DESCRIPTIONS = { tinyxcn: "tinyxcn (8 decimals)", rpc: "an RPC amount (18 decimals)" } as const;

/** The nearest call named `name` in the chain that leads to `call`, as `expect` is in `expect(a).to.equal(b)`. */
function earlierCall(call: NodePath, name: string): NodePath | undefined {
  let link = bare(child(call, "callee"));
  while (isMember(link) || isCall(link)) {
    if (isCall(link) && calledName(link) === name) return link;
    link = bare(child(link, isCall(link) ? "callee" : "object"));
  }
  return undefined;
}

/** The amount that an assertion or a big-number method tests, then those that it holds against it. */
function comparedBy(call: NodePath): (NodePath | undefined)[] {
  const callee = bare(child(call, "callee"));
  const [first, second] = children(call, "arguments");
  const expectation = earlierCall(call, "expect");
  const bounds = calledName(call) === "within" ? [first, second] : [first];
  if (expectation) return [children(expectation, "arguments")[0], ...bounds];
  for (let link = callee; isMember(link); link = bare(child(link, "object"))) {
    if (nameOf(link) === "should") return [child(link, "object"), ...bounds];
  }
  const receiver = isMember(callee) ? child(callee, "object") : undefined;
  return receiver === undefined || /^(assert|strict|t)$/.test(nameOf(receiver)) ? [first, second] : [receiver, first];
}

export function checkScript(script: Script, scripts: Scripts, contracts: ContractUnits): Problem[] {
  const units = new Units(new Bindings(scripts), contracts);
  const problems: Problem[] = [];
  const code = ({ node }: NodePath): string => script.text.slice(node.start ?? 0, node.end ?? 0);
  const report = (rule: Rule, { node }: NodePath, message: string): void => {
    problems.push({ path: script.path, line: node.loc?.start.line ?? 1, rule, message });
  };

  function reportMixed(rpc: NodePath, tinyxcn: string): void {
    const message =
      `${excerpt(code(rpc))} has 18 decimals, but ${tinyxcn} is tinyxcn, which has 8: they differ by 10^10. ` +
      "Convert the first with `rpcAmountToTinyxcn`, or the second with `tinyxcnToRpcAmount`.";
    report("mixed-units", rpc, message);
  }

  function checkSameUnit(a: NodePath | undefined, b: NodePath | undefined): void {
    if (!a?.node || !b?.node) return;
    if (a.isArrayExpression() && b.isArrayExpression()) {
      children(a, "elements").forEach((element, index) => checkSameUnit(element, children(b, "elements")[index]));
    }
    const pair = [units.of(a), units.of(b)].join();
    if (pair === "rpc,tinyxcn") reportMixed(a, excerpt(code(b)));
    if (pair === "tinyxcn,rpc") reportMixed(b, excerpt(code(a)));
  }

  function checkName(target: NodePath, value: NodePath): void {
    if (!value.node || unitOfName(nameOf(target)) !== "tinyxcn" || units.of(value) !== "rpc") return;
    const message =
      `${excerpt(code(value))} has 18 decimals, but is stored as ${excerpt(nameOf(target))}, and tinyxcn have 8. ` +
      "Convert it with `rpcAmountToTinyxcn`.";
    report("mixed-units", value, message);
  }

  function checkValue(value: NodePath): void {
    if (units.of(value) !== "tinyxcn") return;
    const message =
      `${excerpt(code(value))} is tinyxcn (8 decimals), but a transaction's value has 18: this sends 10^10 times too ` +
      "little. Convert it with `tinyxcnToRpcAmount`, or write the amount with `parseXcnForRpc`.";
    report("tinyxcn-as-value", value, message);
  }

  function checkEventArguments(call: NodePath): void {
    const emit = earlierCall(call, "emit");
    const event = emit && stringOf(children(emit, "arguments")[1]);
    children(call, "arguments").forEach((argument, index) => {
      if (event === undefined || units.of(argument) !== "rpc" || !contracts.emitsTinyxcn(event, index)) return;
      reportMixed(argument, `that field of ${excerpt(event)}`);
    });
  }

  function checkBalanceChange(call: NodePath): void {
    const [, change] = children(call, "arguments");
    for (const amount of change?.isArrayExpression() ? children(change, "elements") : [change]) {
      if (!amount?.node || units.of(amount) !== "tinyxcn") continue;
      const message =
        `${excerpt(code(amount))} is tinyxcn (8 decimals), but ${calledName(call)} reads balances over JSON-RPC, with 18. ` +
        "Convert it with `tinyxcnToRpcAmount`.";
      report("mixed-units", amount, message);
    }
  }

  function checkCall(call: NodePath): void {
    const name = calledName(call);
    if (name === "withArgs") checkEventArguments(call);
    if (/^changeEtherBalances?$/.test(name)) checkBalanceChange(call);
    if (COMPARISON.test(name)) {
      const [subject, ...others] = comparedBy(call);
      for (const other of others) checkSameUnit(subject, other);
    }
    const expected = EXPECTED.get(name);
    const [amount] = children(call, "arguments");
    const unit = expected && amount && units.of(amount);
    if (!expected || !amount || unit === undefined || unit === expected.unit) return;
    const message = `${excerpt(code(amount))} is ${DESCRIPTIONS[unit]}, but ${name} takes ${DESCRIPTIONS[expected.unit]}. ${expected.advice}.`;
    report("wrong-conversion", amount, message);
  }

  function checkOperation(operation: NodePath, operator: string): void {
    const [left, right] = [child(operation, "left"), child(operation, "right")];
    if (SAME_UNIT_OPERATORS.includes(operator)) checkSameUnit(left, right);
    if (operator === "=") checkName(left, right);
    if (operator === "=" && isTransactionValue(left)) checkValue(right);
  }

  script.program.traverse({
    BinaryExpression: (path) => checkOperation(path, path.node.operator),
    AssignmentExpression: (path) => checkOperation(path, path.node.operator),
    VariableDeclarator: (path) => checkName(child(path, "id"), child(path, "init")),
    CallExpression: checkCall,
    OptionalCallExpression: checkCall,
    ObjectProperty(path) {
      const isValue = nameOf(path) === "value" && path.parentPath.isObjectExpression();
      if (isValue && isTransaction(path.parentPath)) checkValue(child(path, "value"));
    },
  });
  return problems;
}
