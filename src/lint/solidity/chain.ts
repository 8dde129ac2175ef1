import { GOLIATH_CHAIN_IDS } from "../../amounts/goliath-facts";
import type { Expression } from "./ast";
import { evaluate } from "./expressions";
import type { Frame } from "./frame";
import { isExact } from "./quantity";
import { unwrap } from "./types";
import { quantitiesOf } from "./value";

const CHAIN_IDS: readonly number[] = Object.values(GOLIATH_CHAIN_IDS);

const IS_GOLIATH = /^_?(is|on)_?goliath(\(\))?$/i;

/** What a test of `block.chainid` comes to on Goliath, so that a branch for other chains may keep its `1 ether`. */
export function outcomeOnGoliath(frame: Frame, condition: Expression): boolean | undefined {
  const test = unwrap(condition);
  if (test.type === "UnaryOperation" && test.operator === "!") {
    const outcome = outcomeOnGoliath(frame, test.subExpression);
    return outcome === undefined ? undefined : !outcome;
  }
  if (test.type !== "BinaryOperation") return IS_GOLIATH.test(frame.pass.program.textOf(test)) ? true : undefined;

  if (test.operator === "&&" || test.operator === "||") {
    const decisive = test.operator === "||";
    const outcomes = [test.left, test.right].map((operand) => outcomeOnGoliath(frame, operand));
    if (outcomes.includes(decisive)) return decisive;
    return outcomes.includes(undefined) ? undefined : !decisive;
  }
  const isChainId = (operand: Expression): boolean => frame.pass.program.textOf(operand) === "block.chainid";
  if ((test.operator !== "==" && test.operator !== "!=") || ![test.left, test.right].some(isChainId)) return undefined;
  const [id, ...others] = quantitiesOf(evaluate(frame, isChainId(test.left) ? test.right : test.left));
  if (id === undefined || others.length > 0 || !isExact(id)) return undefined;
  return CHAIN_IDS.includes(id.factor) === (test.operator === "==");
}
