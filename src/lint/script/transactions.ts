import type { Binding, NodePath } from "@babel/traverse";

import { calledName, child, children, isCall, isMember, nameOf, operandKey } from "./syntax";

/** Fields that only a transaction has. */
const TELLING_FIELDS = /^(gas|gasLimit|gasPrice|maxFeePerGas|maxPriorityFeePerGas|functionName|abi|accessList)$/;
/** Fields that a transaction may have, in ethers, viem, web3, hardhat-deploy and Ignition. */
const OTHER_FIELDS =
  /^(value|to|from|data|input|nonce|chainId|type|account|chain|address|args|bytecode|blockTag|log|contract|waitConfirmations|id|after)$/;
/** Calls that take an object with a `value` and send nothing. */
const NOT_SENDING =
  /^(push|unshift|record|set\w*|log|debug|info|warn|error|json|stringify|equals?|eql|deep\w*|strictEqual|to(Be|Equal|Strict|Match|Have|Contain)\w*|include|contain|emit|dispatch|resolve|assign|defineProperty|freeze|next|insert\w*|values|observe|inc|signTypedData|render|expect)$/;
const SENDING = /transaction|^(send|call|estimateGas|deploy\w*|execute)$|Contract$/i;
const TRANSACTION_NAME = /^(tx|txn|transaction|overrides)|(Tx|Txn|Transaction|Overrides)$/;

/** The node that takes the value of `path`, past any casts, and `path` as that node sees it. */
function outermost(path: NodePath): NodePath {
  return path.parentPath && operandKey(path.parent) !== undefined ? outermost(path.parentPath) : path;
}

/** The calls that an object is passed to, directly or through the variable that it is stored in. */
function callsTaking(object: NodePath): NodePath[] {
  const path = outermost(object);
  const parent = path.parentPath;
  if (parent === null) return [];
  if (path.listKey === "arguments" && isCall(parent)) return [parent];
  const variable = parent.isVariableDeclarator() ? nameOf(child(parent, "id")) : "";
  const uses = parent.scope.getBinding(variable)?.referencePaths ?? [];
  return uses
    .map(outermost)
    .flatMap((use) =>
      use.listKey === "arguments" && use.parentPath && isCall(use.parentPath) ? [use.parentPath] : [],
    );
}

/** Whether an object is a transaction that a Safe will make. It travels as calldata, so its value is tinyxcn. */
export function isSafeTransaction(object: NodePath): boolean {
  const fields = children(object, "properties").map(nameOf);
  const isForSafe = (name: string): boolean => /safe_?(transaction|tx)|metaTransaction/i.test(name);
  const holder = outermost(object).parentPath;
  return (
    fields.includes("to") &&
    (fields.some((name) => /^(operation|safeTxGas|baseGas|gasToken)$/.test(name)) ||
      callsTaking(object).some((call) => isForSafe(calledName(call))) ||
      (holder?.isVariableDeclarator() === true && isForSafe(nameOf(child(holder, "id")))))
  );
}

/** Whether a variable is the `value` of some transaction. */
export function isSentAsValue(binding: Binding | undefined): boolean {
  return (binding?.referencePaths ?? []).some(({ key, parentPath: field }) => {
    const object =
      key === "value" && field?.isObjectProperty() && nameOf(field) === "value" ? field.parentPath : undefined;
    return object?.isObjectExpression() === true && isTransaction(object);
  });
}

/** Whether an object literal is a transaction or its overrides, and not just something else with a `value`. */
export function isTransaction(object: NodePath): boolean {
  const fields = children(object, "properties")
    .map(nameOf)
    .filter((name) => name !== "");
  if (isSafeTransaction(object)) return false;
  if (fields.some((name) => TELLING_FIELDS.test(name))) return true;
  const calls = callsTaking(object);
  if (calls.some((call) => SENDING.test(calledName(call)))) return true;
  if (!fields.every((name) => OTHER_FIELDS.test(name))) return false;

  if (calls.length === 0) {
    const holder = outermost(object).parentPath;
    return (
      fields.includes("to") ||
      (holder?.isVariableDeclarator() === true && TRANSACTION_NAME.test(nameOf(child(holder, "id"))))
    );
  }
  return calls.some((call) => {
    const callee = child(call, "callee");
    const isMethod = isMember(callee) || isCall(callee);
    const isAwaited = call.parentPath?.isAwaitExpression() === true;
    // Unlike `setState`, a contract's payable setter is awaited.
    if (isAwaited && /^set[A-Z]/.test(calledName(call))) return true;
    return (isMethod || isAwaited || fields.includes("to")) && !NOT_SENDING.test(calledName(call));
  });
}

/** The calls that may send a transaction with these overrides. Only a last argument can be overrides, and not a struct. */
export function callsSending(object: NodePath): NodePath[] {
  return callsTaking(object).filter((call) => {
    const last = children(call, "arguments").at(-1);
    const isLast = last !== undefined && (last.isIdentifier() || outermost(object).node === last.node);
    const hasRecipient = children(object, "properties").some((field) => nameOf(field) === "to");
    if (hasRecipient) return SENDING.test(calledName(call)) && !/^exec/.test(calledName(call));
    // hardhat-deploy's `execute` takes them second.
    return isLast || (calledName(call) === "execute" && children(object, "properties").map(nameOf).includes("from"));
  });
}

/** The value of Ignition's `m.send(id, to, value)`, or of Truffle's `instance.send(value)`. */
export function valueOfSend(call: NodePath, scriptText: string): NodePath | undefined {
  const args = calledName(call) === "send" ? children(call, "arguments") : [];
  if (args.length === 1) return scriptText.includes("artifacts.require") ? args[0] : undefined;
  return call.findParent((each) => isCall(each) && calledName(each) === "buildModule") ? args[2] : undefined;
}

/** Whether `target` is the `value` of something that is named as a transaction. */
export function isTransactionValue(target: NodePath): boolean {
  return isMember(target) && nameOf(target) === "value" && TRANSACTION_NAME.test(nameOf(child(target, "object")));
}
