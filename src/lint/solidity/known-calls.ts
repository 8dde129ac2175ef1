import { operate } from "./arithmetic";
import type { BaseASTNode, Expression, FunctionCall } from "./ast";
import { checkTokensGiven } from "./bought-tokens";
import { isInScript } from "./foundry";
import type { Frame, Pass } from "./frame";
import { NATIVE_NAMES } from "./native-names";
import { checkRecipient } from "./new-accounts";
import { exactly, FACTOR, type Quantity, TOKEN_AMOUNT, UNKNOWN } from "./quantity";
import { nest, quantitiesOf, type Value, valueOf } from "./value";

/** A call, with its receiver if it has the form `receiver.name(args)` and the receiver is not a library's name. */
export interface CallShape {
  readonly site: FunctionCall;
  readonly name: string;
  readonly owner?: Expression;
  readonly receiver?: Value;
  readonly args: readonly Value[];
  /** Called as `something.name(...)`. */
  readonly isMember: boolean;
  readonly receiverMayBeAddress: boolean;
  /** It resolves to a function of a contract or an interface, not to one of a library. */
  readonly isContractFunction: boolean;
}

const OPERATORS = new Map(
  Object.entries({
    add: "+",
    sub: "-",
    saturatingSub: "-",
    zeroFloorSub: "-",
    saturatingAdd: "+",
    mul: "*",
    div: "/",
    mod: "%",
    ceilDiv: "/",
    divUp: "/",
    min: "min",
    max: "max",
  }),
);
const MUL_DIV = /^(full)?mulDiv(Up|Down|RoundingUp)?$/i;
const WAD_MUL = /^(mulWad(Up|Down)?|wadMul|wmul)$/;
const WAD_DIV = /^(divWad(Up|Down)?|wadDiv|wdiv)$/;
const SAFE_CAST = /^(toU?[iI]nt\d+|safeCastTo\d+)$/;
const TOKEN_MOVE =
  /^(transfer|transferFrom|approve|safeTransfer|safeTransferFrom|safeApprove|forceApprove|safeIncreaseAllowance)$/;
const TOKEN_SUPPLY = /^_?(mint|burn|burnFrom)$|^_(transfer|approve)$/;
const TOKEN_READ = /^(balanceOf|totalSupply|allowance)$/;

/** A Chainlink feed in dollars has 8 decimals, and only its scale matters here. */
const FEED_PRICE: Quantity = { ...exactly(1e8), oracle: "price" };

/** Arithmetic libraries are taken at their word, because their bodies are assembly. */
function knownArithmetic({ judge }: Pass, { site, name, receiver, args }: CallShape): Value | undefined {
  const [a, b, c] = receiver ? [receiver, ...args] : args;
  const apply = (operator: string, left: Value, right: Value): Value => operate(judge, operator, left, right, site);
  if (a === undefined) return undefined;
  if (SAFE_CAST.test(name) && b === undefined) return a;
  if (name === "toRpc") return apply("*", a, valueOf(FACTOR));
  if (/^toTinyxcn(Down|Up|Exact)$/.test(name)) return apply("/", a, valueOf(FACTOR));
  if (name === "dustRpc") return valueOf(UNKNOWN);
  if (b === undefined) return undefined;

  const operator = OPERATORS.get(name);
  const wad = valueOf(exactly(1e18, [{ node: site, value: 1e18, isDenominated: false }]));
  if (operator !== undefined) return apply(operator, a, b);
  if (MUL_DIV.test(name) && c !== undefined) return apply("/", apply("*", a, b), c);
  if (WAD_MUL.test(name)) return apply("/", apply("*", a, b), wad);
  return WAD_DIV.test(name) ? apply("/", apply("*", a, wad), b) : undefined;
}

/** `amounts` are sent as native value: inside the EVM or, by a Foundry script, in a transaction. */
export function checkSent({ pass }: Frame, amounts: readonly Quantity[], site: BaseASTNode): void {
  if (isInScript(pass.program, pass.symbols, site)) pass.judge.expectBroadcastValue(amounts, site);
  else pass.judge.expectTinyxcn(amounts, site);
}

/** The result of a call that is known by its name and shape, or `undefined` if it has to be followed. */
export function knownCall(frame: Frame, call: CallShape): Value | undefined {
  const { pass } = frame;
  const { judge, evidence } = pass;
  const { site, name, args, isMember, owner } = call;
  const amounts = quantitiesOf(args.at(-1) ?? []);

  const isAddressMember = ["transfer", "send"].includes(name) && args.length === 1 && call.receiverMayBeAddress;
  // Before Solidity 0.7, value was attached with `to.call.value(amount)(data)`.
  const isOldValueOption = name === "value" && args.length === 1 && isMember && !call.isContractFunction;
  if (isAddressMember || isOldValueOption || (isMember && NATIVE_NAMES.send.test(name) && !call.isContractFunction)) {
    // Solady's forms take an amount of gas after the value.
    const isGasLast = /^(force|try)/.test(name) && args.length + Number(owner !== undefined) === 3;
    checkSent(frame, isGasLast ? quantitiesOf(args.at(-2) ?? []) : amounts, site);
    if (isAddressMember && owner && !isInScript(pass.program, pass.symbols, site))
      checkRecipient(frame, owner, call.receiver ?? [], site);
    return valueOf(UNKNOWN);
  }
  if (isMember && TOKEN_MOVE.test(name) && args.length >= 2) {
    for (const amount of amounts) evidence.usedAsToken(amount);
    judge.expectTokenAmount(amounts, site);
    if (/transfer/i.test(name) && owner) checkTokensGiven(frame, owner, args.at(-1) ?? [], site, false);
    return valueOf(UNKNOWN);
  }
  if (TOKEN_SUPPLY.test(name) && args.length >= 1) judge.expectTokenAmount(amounts, site);
  if (/^_?(mint|transfer)$/.test(name) && args.length >= 1) {
    checkTokensGiven(frame, owner, args.at(-1) ?? [], site, name.endsWith("mint"));
  }
  // Foundry's setting has this default unless the environment gives another.
  if (name === "envOr" && isMember) return args.at(-1);
  if (name === "_msgSender") return valueOf({ ...UNKNOWN, isAccount: true });
  if (name === "latestRoundData") return nest([".1"], valueOf(FEED_PRICE));
  if (name === "latestAnswer") return valueOf(FEED_PRICE);
  if (TOKEN_READ.test(name)) return valueOf(TOKEN_AMOUNT);
  // `decimals()` of another contract is whatever was deployed there.
  if (name === "decimals" && call.receiver !== undefined) return valueOf(UNKNOWN);
  return call.isContractFunction ? undefined : knownArithmetic(pass, call);
}
