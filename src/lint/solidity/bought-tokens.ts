// Tokens that are given for native value. Their decimals decide whether the amount is right.
import { XCN_RPC_DECIMALS } from "../../amounts/units";
import type * as ast from "./ast";
import { evaluate } from "./expressions";
import type { Frame, Instance } from "./frame";
import { CONVERSION_FACTOR, isExact, tokensPerCoin } from "./quantity";
import { implementationOf, unwrap } from "./types";
import { isNumber, quantitiesOf, type Value } from "./value";

/** A mapping by one of these names is a token's balances, if its contract has decimals. */
const BALANCES = /^_?(balanceOf|balances?)_?$/;

/** Below this a token that is sent on is the wrapped coin, less a fee, and not something that was bought. */
const MIN_RATE_OF_UNKNOWN_TOKEN = 2;

/** Undefined if the token does not say, or its source is not known. */
function hasEighteenDecimals({ pass }: Frame, token: Instance): boolean | undefined {
  if (token.contract === undefined) return undefined;
  const [member] = pass.symbols.member(token.contract, "decimals");
  if (member === undefined) {
    // A standard token's import was not found. Those have 18 unless they are given a number.
    const bases = pass.symbols.lineage(token.contract).flatMap(({ baseContracts }) => baseContracts);
    const isStandard = ({ baseName, arguments: args }: ast.InheritanceSpecifier): boolean =>
      /^ERC20/.test(baseName.namePath) && args.length < 3 && pass.symbols.definitionOf(baseName) === undefined;
    return bases.some(isStandard) || undefined;
  }
  const numbers = pass
    .resultOf(token, member)
    .filter(isNumber)
    .map(({ quantity }) => quantity)
    .filter(isExact);
  return numbers.length === 0 ? undefined : numbers.some(({ factor }) => factor === XCN_RPC_DECIMALS);
}

/** Whether a token hands out its own stock, where a wrapped coin only moves what its holders have. */
function isFromStock({ pass }: Frame, site: ast.BaseASTNode): boolean {
  const [from, ...others] = site.type === "FunctionCall" ? (site as ast.FunctionCall).arguments : [];
  return from === undefined || others.length < 2 || /\bthis\b|owner|treasury|wallet/i.test(pass.program.textOf(from));
}

function judge(
  frame: Frame,
  token: Instance | undefined,
  amount: Value,
  site: ast.BaseASTNode,
  isMinted: boolean,
): void {
  const rates = quantitiesOf(amount).flatMap((quantity) => tokensPerCoin(quantity) ?? []);
  const [rate] = rates;
  if (rate === undefined) return;
  const isAtPar = rate > 1 / 2 && rate <= 1;
  // Every amount of a wrapped coin is tinyxcn. The mistake is where the coin comes in.
  const [entry] = frame.pass.following;
  if (isAtPar && (entry as ast.FunctionDefinition | undefined)?.stateMutability !== "payable") return;
  const isEighteen = token && hasEighteenDecimals(frame, token);
  if (isEighteen && isAtPar && isMinted && token?.contract) {
    frame.pass.judge.wrappedCoin(token.contract, frame.pass.symbols.member(token.contract, "decimals")[0], site);
  } else if (isEighteen ?? (!isMinted && rate >= MIN_RATE_OF_UNKNOWN_TOKEN)) {
    const isPriced = quantitiesOf(amount).some(({ oracle }) => oracle === "price");
    if (!isAtPar || isPriced || (token === frame.self && isFromStock(frame, site)))
      frame.pass.judge.tokenRate(rate, site);
  }
}

/** `amount` is minted or sent, of the token `receiver` or, if there is none, of the contract's own. */
export function checkTokensGiven(
  frame: Frame,
  receiver: ast.Expression | undefined,
  amount: Value,
  site: ast.BaseASTNode,
  isMinted: boolean,
): void {
  const rate = quantitiesOf(amount).find(
    ({ factor, conversion, rate }) => rate && !conversion && factor < CONVERSION_FACTOR / 2,
  )?.rate;
  if (!rate && !quantitiesOf(amount).some((quantity) => tokensPerCoin(quantity) !== undefined)) return;
  const other = receiver && implementationOf(frame, receiver);
  const token = other?.type === "ContractDefinition" ? frame.pass.instanceOf(other) : undefined;
  const given = receiver ? token : frame.self;
  if (rate && (given && hasEighteenDecimals(frame, given)) !== false) frame.pass.judge.givenRate(rate, site);
  else judge(frame, given, amount, site, isMinted);
}

/** What an assignment adds to its target: `b` in `a += b`, `a = a + b` and `a = a.add(b)`. */
function addendOf({ operator, right }: ast.BinaryOperation): ast.Expression | undefined {
  const sum = unwrap(right);
  if (operator === "+=") return right;
  if (sum.type === "BinaryOperation") return sum.operator === "+" ? sum.right : undefined;
  const callee = sum.type === "FunctionCall" ? sum.expression : undefined;
  const name = callee?.type === "MemberAccess" ? callee.memberName : callee?.type === "Identifier" ? callee.name : "";
  return sum.type === "FunctionCall" && /^(safe)?add$/i.test(name) ? sum.arguments.at(-1) : undefined;
}

function isBalances({ pass, self }: Frame, mapping: string): boolean {
  const getters = self.contract ? pass.symbols.member(self.contract, "balanceOf") : [];
  const returned = (getter: ast.BaseASTNode): string | undefined =>
    /\breturn\s+([\w$]+)\s*\[[^[\]]*\]\s*;/.exec(pass.program.textOf(getter))?.[1];
  return BALANCES.test(mapping) || getters.some((getter) => returned(getter) === mapping);
}

/** An assignment may credit one of a token's balances. */
export function checkCredit(frame: Frame, assignment: ast.BinaryOperation): void {
  const target = unwrap(assignment.left);
  if (target.type !== "IndexAccess" || target.base.type !== "Identifier" || !isBalances(frame, target.base.name))
    return;
  const addend = addendOf(assignment);
  const amount = addend ? evaluate(frame, addend) : [];
  // Inside a helper such as `_mint`, the call has been judged already.
  const isPassed = amount.some(({ quantity }) => quantity.passedAt !== undefined);
  const isJudged =
    isPassed &&
    [...frame.pass.following].some((each) => "name" in each && /^_?(mint|transfer)$/.test(String(each.name)));
  if (!isJudged) judge(frame, frame.self, amount, assignment, true);
}
