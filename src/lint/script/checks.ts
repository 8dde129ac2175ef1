import type { NodePath } from "@babel/traverse";

import { RPC_PER_TINYXCN } from "../../amounts/units";
import { excerpt, type Problem, type Rule } from "../finding";
import { type NativeUnit, unitOfName } from "../names";
import type { ContractUnits } from "../solidity/contract-units";
import { weiAmountsIn } from "./arguments";
import { Bindings } from "./bindings";
import { ContractCalls } from "./contract-calls";
import { Reporter } from "./reporter";
import type { Script, Scripts } from "./scripts";
import { bare, calledName, child, children, isCall, isMember, linksOf, nameOf, stringOf } from "./syntax";
import { callsSending, isSafeTransaction, isTransaction, isTransactionValue, valueOfSend } from "./transactions";
import { Units } from "./units";

const SAME_UNIT_OPERATORS = ["==", "===", "!=", "!==", "<", "<=", ">", ">=", "+", "-", "+=", "-="];
/** Comparisons of chai, Jest, `node:assert` and the big-number classes. */
const COMPARISON =
  /^(eq|eql|equals?|[lg]te?|above|below|least|most|within|closeTo|approximately|(greater|less)Than(OrEqual)?|(not)?(deep)?(strict)?equal|is(Above|Below|AtLeast|AtMost)|toBe|to(Strict)?Equal|toBe(Greater|Less)Than(OrEqual)?|add|sub)$/i;
const EQUALITY = /^(eq|eql|(deep)?(strict)?equals?|toBe|to(Strict)?Equal)$/i;

/** Functions that take one unit, with what to do if they are given the other. */
const EXPECTED = new Map<string, { unit: NativeUnit; advice: string }>([
  ["tinyxcnToRpcAmount", { unit: "tinyxcn", advice: "Use it as it is" }],
  ["formatTinyxcn", { unit: "tinyxcn", advice: "Use `formatEther`, or convert it with `rpcAmountToTinyxcn`" }],
  ["rpcAmountToTinyxcn", { unit: "rpc", advice: "Use it as it is" }],
  ["rpcAmountToTinyxcnExact", { unit: "rpc", advice: "Use it as it is" }],
  ["formatEther", { unit: "rpc", advice: "Use `formatTinyxcn`" }],
  ["formatRpcAmount", { unit: "rpc", advice: "Use `formatTinyxcn`" }],
]);
/** From here up, a `value` is no counter or index. */
const MIN_GWEI_LIKE = 1e6;
const USES_A_CHAIN = /\b(ethers|viem|web3|hardhat|wagmi|artifacts\.require|buildModule|sendTransaction)\b/;
const DESCRIPTIONS = { tinyxcn: "tinyxcn (8 decimals)", rpc: "an RPC amount (18 decimals)" } as const;

/** The nearest call named `name` in the chain that leads to `call`, as `expect` is in `expect(a).to.equal(b)`. */
function earlierCall(call: NodePath, name: string): NodePath | undefined {
  return linksOf(child(call, "callee")).find((link) => isCall(link) && calledName(link) === name);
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
  const bindings = new Bindings(scripts);
  const calls = new ContractCalls(bindings, contracts);
  const units = new Units(bindings, contracts, calls);
  const reporter = new Reporter(script, scripts, bindings);
  const code = (path: NodePath): string => reporter.code(path);
  const report = (rule: Rule, at: NodePath, message: string): void => reporter.report({ rule, at, message });

  function reportMixed(rpc: NodePath, tinyxcn: string): void {
    const message =
      `${excerpt(code(rpc))} has 18 decimals, but ${tinyxcn} is tinyxcn, which has 8: they differ by 10^10. ` +
      "Convert the first with `rpcAmountToTinyxcn`, or the second with `tinyxcnToRpcAmount`.";
    reporter.report({ rule: "mixed-units", at: rpc, message, wantsTinyxcn: true });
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

  /** A balance over JSON-RPC is a multiple of 10^10, whatever was sent. */
  function checkExpectedBalance(expected: NodePath | undefined): void {
    const figure = expected?.node ? Math.abs(units.figureOf(expected) ?? 0) : 0;
    if (expected === undefined || figure < 1 || figure >= Number(RPC_PER_TINYXCN) || units.of(expected) !== undefined)
      return;
    const message =
      `${excerpt(code(expected))} is expected of a balance over JSON-RPC, which has 18 decimals and is always a multiple of ` +
      "10^10. If it is tinyxcn, as what a contract pays is, convert it with `tinyxcnToRpcAmount`.";
    report("dust-value", expected, message);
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

  function checkDust(value: NodePath, senders: readonly NodePath[]): void {
    const figure = units.figureOf(value);
    if (figure === undefined || figure < 1 || figure >= Number(RPC_PER_TINYXCN) || units.of(value) === "tinyxcn")
      return;
    // Plenty of objects have a small `value`, so this takes more than their shape.
    const isLikely = (call: NodePath): boolean =>
      figure >= MIN_GWEI_LIKE ||
      USES_A_CHAIN.test(script.text) ||
      calls.of(call).some((member) => contracts.isPayable(member));
    if (!senders.some(isLikely)) return;
    const message =
      `${excerpt(code(value))} is ${figure.toLocaleString("en-US")} as a transaction's value, which has 18 decimals. That is under ` +
      "one tinyxcn (10^10), so Goliath refuses the transaction. Send a multiple of 10^10.";
    report("dust-value", value, message);
  }

  function checkSafeValue(value: NodePath): void {
    if (!units.hasEighteenDecimals(value)) return;
    const message =
      `${excerpt(code(value))} has 18 decimals, but a Safe sends its transaction's value from inside the EVM, as tinyxcn, which ` +
      "have 8: it is 10^10 times too large. Write it with `parseTinyxcn`, or convert it with `rpcAmountToTinyxcn`.";
    reporter.report({ rule: "mixed-units", at: value, message, wantsTinyxcn: true });
  }

  /** OpenZeppelin's `expectEvent(receipt, "Paid", { amount })`. */
  function checkExpectedFields(call: NodePath): void {
    const [event, fields] = children(call, "arguments").slice(-2);
    for (const field of fields?.isObjectExpression() ? children(fields, "properties") : []) {
      const [name, value] = [stringOf(event), field.isObjectProperty() ? child(field, "value") : undefined];
      if (name && value && units.of(value) === "rpc" && contracts.logsTinyxcn(name, nameOf(field))) {
        reportMixed(value, `that field of ${excerpt(name)}`);
      }
    }
  }

  function checkArguments(call: NodePath): void {
    for (const member of calls.of(call)) {
      const amounts = member.args.flatMap((argument, index) => weiAmountsIn(bindings, units, argument, [index]));
      for (const [amount, steps] of amounts) {
        const parameter = contracts.nativeParameter(member, member.args.length, steps);
        if (parameter === undefined) continue;
        const message =
          `${excerpt(code(amount))} has 18 decimals, but ${parameter.label} counts tinyxcn, which have 8, and calldata is ` +
          "never converted: it is 10^10 times too large. Write it with `parseTinyxcn`, or convert it with `rpcAmountToTinyxcn`.";
        // A list of arguments may be written in a file that is not checked.
        const at = scripts.containing(amount) === script ? amount : call;
        reporter.report({
          rule: "mixed-units",
          at,
          message,
          alsoAt: parameter.places,
          wantsTinyxcn: true,
          isArgument: true,
        });
      }
    }
  }

  function checkEventArguments(call: NodePath): void {
    const emit = earlierCall(call, "emit");
    const [emitter, name] = emit ? children(emit, "arguments") : [];
    const event = stringOf(name);
    children(call, "arguments").forEach((argument, index) => {
      if (event === undefined || units.of(argument) !== "rpc") return;
      if (!contracts.emitsTinyxcn({ contract: calls.contractOf(emitter), name: event }, index)) return;
      reportMixed(argument, `that field of ${excerpt(event)}`);
    });
  }

  function checkBalanceChange(call: NodePath): void {
    const [, change] = children(call, "arguments");
    for (const amount of change?.isArrayExpression() ? children(change, "elements") : [change]) {
      checkExpectedBalance(amount);
      if (!amount?.node || units.of(amount) !== "tinyxcn") continue;
      const message =
        `${excerpt(code(amount))} is tinyxcn (8 decimals), but ${calledName(call)} reads balances over JSON-RPC, with 18. ` +
        "Convert it with `tinyxcnToRpcAmount`.";
      report("mixed-units", amount, message);
    }
  }

  function checkCall(call: NodePath): void {
    const name = calledName(call);
    checkArguments(call);
    if (/^(expectEvent|inLogs|inTransaction|inConstruction)$/.test(name)) checkExpectedFields(call);
    const sent = valueOfSend(call, script.text);
    if (sent) checkValue(sent);
    if (sent) checkDust(sent, [call]);
    if (name === "withArgs") checkEventArguments(call);
    if (/^changeEtherBalances?$/.test(name)) checkBalanceChange(call);
    if (COMPARISON.test(name)) {
      const [subject, ...others] = comparedBy(call);
      for (const other of others) checkSameUnit(subject, other);
      const isBalance =
        subject?.node && bindings.rootsOf(subject).every((root) => isCall(root) && calledName(root) === "getBalance");
      if (isBalance && EQUALITY.test(name) && units.of(subject) === "rpc") checkExpectedBalance(others[0]);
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
      if (isValue && isSafeTransaction(path.parentPath)) checkSafeValue(child(path, "value"));
      if (!isValue || !isTransaction(path.parentPath)) return;
      checkValue(child(path, "value"));
      checkDust(child(path, "value"), callsSending(path.parentPath));
    },
  });
  return reporter.problems();
}
