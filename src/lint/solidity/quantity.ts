import { RPC_PER_TINYXCN } from "../../amounts/units";
import { hasWord, namesPrice, namesProportion, namesRate } from "../names";
import type { BaseASTNode } from "./ast";

/** A number that was written with 18 decimals: `1 ether`, `20 gwei`, `5e16`, `10 ** 18`. */
export interface WeiLiteral {
  readonly node: BaseASTNode;
  readonly value: number;
  /** Written with `ether` or `gwei`. */
  readonly isDenominated: boolean;
  /** The first variable that it was stored in. */
  readonly name?: string;
}

/** Where a value that the lint cannot compute enters the code: a parameter, a variable, a call's result. */
export interface Origin {
  /** Absent for a helper's variable while a call is followed: one caller's use says nothing about another's. */
  readonly node?: BaseASTNode;
  readonly name: string;
}

/**
 * What is known about one number: it is `factor`, times an amount of `unit` if it has one, times something unknown if it
 * is open. So `msg.value * rate / 1e18` is native and open, with a factor of 1e-18. The factor is a float because
 * only its order of magnitude is ever used.
 */
export interface Quantity {
  readonly unit?: "native" | "token";
  readonly factor: number;
  readonly isOpen: boolean;
  /** The 18-decimal literals in the product that no division has cancelled. */
  readonly wei: readonly WeiLiteral[];
  /** The unknown values that have the same unit as this one. */
  readonly origins: readonly Origin[];
  /** It is 10^10, and written as a factor. `100 * ONE_XCN` is the same number, and an amount. */
  readonly isConversionFactor?: boolean;
  /** It is open only for having been multiplied by a percentage, which the next division completes. */
  readonly lacksDenominator?: boolean;
  /** The operation that applied 10^10 to it. */
  readonly conversion?: BaseASTNode;
  /** It is an oracle's price, or has been divided by one at `quotientAt`. */
  readonly oracle?: "price" | "quotient";
  readonly quotientAt?: BaseASTNode;
  /** It is a multiple of this gas price, which a caller has supplied. */
  readonly gasPrice?: Origin;
  /** It is the chain's own price of gas, so any number of times it is native value still. */
  readonly isPerGas?: boolean;
  /** It is native value, multiplied by this rate, which the lint cannot compute. */
  readonly rate?: Origin;
  /** It is an amount of a token, bought at this many units for each unit of native value. */
  readonly perCoin?: number;
  /** It is the address of an account that exists, since that has made a call. */
  readonly isAccount?: boolean;
  /** The call that passed it into the function being followed. */
  readonly passedAt?: BaseASTNode;
}

export const CONVERSION_FACTOR = Number(RPC_PER_TINYXCN);

/** Percentages and basis points move a factor by less than this, and changes of scale by more. */
const SCALE_STEP = 1e6;
/** The largest multiple of an amount that is taken to be the same thing, and not its worth in something else. */
const MAX_MULTIPLE = 10;

export const UNKNOWN: Quantity = { factor: 1, isOpen: true, wei: [], origins: [] };
export const TINYXCN: Quantity = { ...UNKNOWN, unit: "native", isOpen: false };
export const GAS_PRICE: Quantity = { ...TINYXCN, isPerGas: true };
export const RPC_AMOUNT: Quantity = { ...TINYXCN, factor: CONVERSION_FACTOR };
export const TOKEN_AMOUNT: Quantity = { ...UNKNOWN, unit: "token", isOpen: false };
export const FACTOR: Quantity = { ...exactly(CONVERSION_FACTOR), isConversionFactor: true };

export function exactly(value: number, wei: readonly WeiLiteral[] = []): Quantity {
  return Number.isFinite(value) ? { factor: value, isOpen: false, wei: value === 0 ? [] : wei, origins: [] } : UNKNOWN;
}

export function isExact({ unit, isOpen }: Quantity): boolean {
  return unit === undefined && !isOpen;
}

/** Whether nothing is known of a number that could lead to a finding. */
export function isPlain({ unit, wei, factor, isOpen, conversion, oracle, gasPrice, perCoin }: Quantity): boolean {
  return (
    wei.length === 0 && (isOpen ? factor === 1 : factor <= 1) && !(unit ?? conversion ?? oracle ?? gasPrice ?? perCoin)
  );
}

export function isNear(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 1e-9;
}

/** Native value that has not been scaled up, though it may have been multiplied by a count or a percentage. */
export function isUnscaledNative({ unit, isOpen, factor, wei }: Quantity): boolean {
  return unit === "native" && !isOpen && wei.length === 0 && factor < SCALE_STEP && factor > 1 / SCALE_STEP;
}

export function isTinyxcn(quantity: Quantity): boolean {
  return isUnscaledNative(quantity) && quantity.factor <= MAX_MULTIPLE;
}

/** Native value with 18 decimals. */
export function isRpc({ unit, isOpen, factor, wei, conversion }: Quantity): boolean {
  const isConverted = conversion !== undefined || isNear(factor, CONVERSION_FACTOR);
  return unit === "native" && !isOpen && wei.length === 0 && isConverted && factor >= SCALE_STEP;
}

/** How many units of a token this is for each unit of native value, unless it has been scaled to 18 decimals. */
export function tokensPerCoin({ unit, isOpen, factor, wei, perCoin }: Quantity): number | undefined {
  const rate = unit === "native" && !isOpen && wei.length === 0 ? factor : perCoin;
  return rate !== undefined && rate > 1e-3 && rate < CONVERSION_FACTOR / 2 ? rate : undefined;
}

/** A figure that takes its 18 decimals from a literal. */
export function isWei({ unit, wei }: Quantity): boolean {
  return unit === undefined && wei.length > 0;
}

/** Whether what is learnt of this quantity's unit holds for its origins too. */
export function speaksForOrigins(quantity: Quantity): boolean {
  const { wei, factor, origins } = quantity;
  return wei.length === 0 && (isExact(quantity) || factor <= 1 || origins.some(({ name }) => namesPrice(name)));
}

/** Whether a literal is a sum of money beyond doubt. A bare `1e18` may as well be a fixed-point one. */
export function isPrice({ name, value, isDenominated }: WeiLiteral): boolean {
  return name !== undefined && namesPrice(name) && (isDenominated || value !== 1e18);
}

function isProportion({ unit, origins, wei }: Quantity): boolean {
  return unit === undefined && wei.length === 0 && origins.some(({ name }) => namesProportion(name));
}

/** A count or a proportion, as in `price * count`, leaves the unit of the other operand as it is. */
function originsOfProduct(a: Quantity, b: Quantity): readonly Origin[] {
  const kept = (own: Quantity, other: Quantity): readonly Origin[] => {
    const isSmall = isExact(other) && other.factor < SCALE_STEP;
    if (isProportion(other) || (isSmall && !isExact(own))) return own.origins;
    if (other.unit !== undefined || (isExact(other) && !isSmall)) return [];
    return own.origins.filter(({ name }) => namesPrice(name));
  };
  return [...kept(a, b), ...kept(b, a)];
}

/** The rate in `msg.value * rate`. */
function rateIn(amount: Quantity, other: Quantity): Origin | undefined {
  const isGiven = amount.unit === "native" && !amount.isOpen && other.isOpen && other.unit === undefined;
  return amount.rate ?? (isGiven ? other.origins.find(({ name }) => namesRate(name)) : undefined);
}

function isGasCost(price: Quantity, gas: Quantity): boolean {
  const isGas = isExact(gas) || gas.origins.some(({ name }) => hasWord(name, ["gas", "gasleft"]));
  return (
    price.isPerGas === true &&
    isGas &&
    gas.unit === undefined &&
    gas.wei.length === 0 &&
    gas.factor < 1e8 &&
    !gas.oracle
  );
}

export function multiply(a: Quantity, b: Quantity): Quantity {
  if (a.factor === 0 || b.factor === 0) return exactly(0);
  if (isGasCost(a, b) || isGasCost(b, a)) return { ...TINYXCN, passedAt: a.passedAt ?? b.passedAt };
  const hasTwoUnits = a.unit !== undefined && b.unit !== undefined;
  const isShareOf = (amount: Quantity, other: Quantity): boolean =>
    amount.unit !== undefined && !amount.isOpen && other.isOpen && isProportion(other);
  return {
    unit: hasTwoUnits ? undefined : (a.unit ?? b.unit),
    factor: a.factor * b.factor,
    isOpen: hasTwoUnits || a.isOpen || b.isOpen,
    lacksDenominator: isShareOf(a, b) || isShareOf(b, a),
    wei: hasTwoUnits ? [] : [...a.wei, ...b.wei],
    origins: originsOfProduct(a, b),
    conversion: a.conversion ?? b.conversion,
    // Dollars that were divided by a price and are multiplied by one are dollars again.
    oracle: a.oracle && b.oracle ? undefined : (a.oracle ?? b.oracle),
    quotientAt: a.quotientAt ?? b.quotientAt,
    gasPrice: a.gasPrice ?? b.gasPrice,
    rate: rateIn(a, b) ?? rateIn(b, a),
    passedAt: a.passedAt ?? b.passedAt,
  };
}

/** The literals of `a` whose 18 decimals are still there after a division by `b`. */
function uncancelled(a: Quantity, b: Quantity): readonly WeiLiteral[] {
  const pricesFirst = a.wei.toSorted((x, y) => Number(isPrice(y)) - Number(isPrice(x)));
  if (b.wei.length > 0) {
    // In `tokens * PRICE / 1e18` the divisor cancels the decimals of `tokens`, and leaves a price in wei.
    const cancelsOther = a.isOpen && a.unit !== "native" && !b.wei.some(isPrice);
    const prices = cancelsOther || a.unit === "token" ? a.wei.filter(isPrice).length : 0;
    return pricesFirst.slice(0, Math.max(a.wei.length - b.wei.length, Math.min(prices, 1)));
  }
  if (b.unit !== undefined) return [];
  if (isExact(b)) return b.factor >= (a.wei.some(isPrice) ? CONVERSION_FACTOR : 1e8) ? [] : a.wei;
  // `x * 1e18 / y` is how fixed-point numbers are divided.
  return isExact(a) ? a.wei : a.wei.filter((literal) => literal.isDenominated || isPrice(literal));
}

export function divide(a: Quantity, b: Quantity, site?: BaseASTNode): Quantity {
  if (b.factor === 0) return UNKNOWN;
  if (isExact(a) && isExact(b) && isNear(a.factor, 1e18) && isNear(b.factor, 1e8)) return FACTOR;
  if (a.lacksDenominator && isExact(b)) return { ...a, isOpen: false, lacksDenominator: false };
  const isRate = b.origins.some(({ name }) => hasWord(name, ["rate", "price"]));
  const keepsUnit = isExact(b) && b.factor < SCALE_STEP && !isRate;
  // A fixed-point multiplier above one is an exchange rate, and what it gives is no longer the coin.
  const isExchanged = a.unit === "native" && a.wei.length > 0 && b.wei.length > 0 && a.factor / b.factor > 1.000_001;
  return {
    unit: b.unit === undefined ? a.unit : undefined,
    factor: a.factor / b.factor,
    isOpen: a.isOpen || !isExact(b) || isExchanged,
    wei: uncancelled(a, b),
    origins: keepsUnit ? a.origins : [],
    conversion: keepsUnit ? a.conversion : undefined,
    oracle: b.oracle === "price" && a.oracle === undefined ? "quotient" : b.oracle ? undefined : a.oracle,
    quotientAt: b.oracle === "price" ? site : a.quotientAt,
    gasPrice: isExact(b) ? a.gasPrice : undefined,
    rate: isExact(b) ? a.rate : undefined,
    perCoin:
      isExchanged && !a.isOpen && isExact(b) && !a.oracle && a.wei.length === b.wei.length
        ? a.factor / b.factor
        : undefined,
    passedAt: a.passedAt,
  };
}

/** The operands of a sum share a unit, so the sum is like the one of which more is known. */
export function add(a: Quantity, b: Quantity, sign: 1 | -1): Quantity {
  if (isExact(a) && isExact(b)) {
    const sum = exactly(a.factor + sign * b.factor, a.wei.length > 0 ? a.wei : b.wei);
    return { ...sum, passedAt: a.passedAt ?? b.passedAt };
  }
  const certainty = (quantity: Quantity): number =>
    [!isExact(quantity), isWei(quantity), quantity.unit === "native" && !quantity.isOpen, quantity.unit === "token"]
      .map(Number)
      .lastIndexOf(1);
  const sum = certainty(b) > certainty(a) ? b : a;
  const origins = [a, b].filter(speaksForOrigins).flatMap((operand) => operand.origins);
  // Once a foreign scale has met native value it has been reported, and the sum is taken for native value.
  const marked = sum.unit === undefined ? [sum, a, b].find(({ oracle, gasPrice }) => oracle ?? gasPrice) : undefined;
  const { oracle, quotientAt, gasPrice } = marked ?? {};
  const isOpen = sum.isOpen || isExact(sum);
  return { ...sum, isOpen, isConversionFactor: false, origins: [...new Set(origins)], oracle, quotientAt, gasPrice };
}
